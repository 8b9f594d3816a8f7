import type { Problem, SetConstraint, Solver, SolverSettings, Steps } from '@tapwright/core';
import { addScaled, norm } from '@tapwright/kernels';

function needs({ objective, constraints = [] }: Problem): string | undefined {
  const isSets = constraints.length > 0 && constraints.every(({ kind }) => kind === 'set');
  return isSets && (objective.target ?? objective.constant)
    ? undefined
    : 'projections onto convex sets, and no objective but the distance from a point';
}

function* steps(
  { objective: { target }, constraints, start }: Problem,
  { tolerance }: SolverSettings,
): Steps {
  const sets = constraints as readonly SetConstraint[];
  const x = (target ?? start).slice();
  // Dykstra gives each set back what it took last time, which turns any common point into the nearest one.
  const taken = target && sets.map(() => new Float64Array(x.length));
  const [before, last] = [x.slice(), x.slice()];
  for (;;) {
    let travelled = 0;
    last.set(x);
    sets.forEach((set, i) => {
      before.set(x);
      taken?.[i].set(addScaled(x, 1, taken[i]));
      set.project(x);
      if (taken) addScaled(taken[i], -1, x);
      for (let j = 0; j < x.length; j++) travelled += (x[j] - before[j]) ** 2;
    });
    yield { point: x };
    const least = 1e-2 * tolerance * (norm(x) || 1);
    if (Math.sqrt(travelled) <= least) return { stop: 'converged', optimality: 'global' };
    // Without corrections, a sweep that moves and yet ends where it began is a cycle between sets that do not meet.
    if (!taken && norm(addScaled(last, -1, x)) <= 1e-9 * Math.sqrt(travelled))
      return { stop: 'infeasible', message: 'The sets have no point in common.' };
  }
}

/**
 * Projections onto convex sets. Taken in turn they find a common point: Bregman, "The method of successive
 * projection" (1965). When the objective is the distance from a point, they take the corrections of Boyle and
 * Dykstra, "A method for finding projections onto the intersection of convex sets in Hilbert spaces" (1986).
 */
export const pocs: Solver = {
  name: 'pocs',
  summary: 'Projections onto convex sets, cyclic or by Dykstra',
  needs,
  steps,
};
