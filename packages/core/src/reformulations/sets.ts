// Bounds on bands as convex sets: a slab for each point. A minimax objective is one more bound, whose level is
// lowered for as long as some point still lies in all the sets.
import { addScaled, dot, rowOf, scaled, scaledMatrix, stack } from '@tapwright/kernels';
import { feasibility } from '../objectives.ts';
import type { Band, Problem, SetConstraint } from '../problem.ts';
import { type Reformulation, sizeNeed, solveInner, unused } from '../reformulation.ts';
import { isBetter, score } from '../score.ts';
import type { Solver, SolverSettings, Steps } from '../solver.ts';
import { finerGrid, union } from '../structure.ts';
import { whiten } from './substitution.ts';

/** The fraction by which a level is lowered. It halves whenever a try gains too little. */
const FIRST_CUT = 0.5;
const LAST_CUT = 0.002;
const SWEEPS = 150;

/** The u with |row·u + offset| ≤ 1. */
function slab(row: Float64Array, offset: number): SetConstraint {
  const square = dot(row, row);
  return {
    name: 'slab',
    kind: 'set',
    project(u): void {
      let value = offset;
      for (let j = 0; j < row.length; j++) value += row[j] * u[j];
      if (Math.abs(value) > 1 && square > 0) addScaled(u, (Math.sign(value) - value) / square, row);
    },
  };
}

const isSlabs = (band?: Band): boolean => band?.linear === true && band.components === 1;

function* steps(problem: Problem, inner: Solver, { tolerance }: SolverSettings): Steps {
  const { name, objective, constraints = [] } = problem;
  let best = { x: problem.start, ...score(problem, problem.start) };
  for (let [x, cut] = [best.x, FIRST_CUT]; cut > Math.max(LAST_CUT, tolerance);) {
    if (best.feasible && best.objective === 0) return { stop: 'converged', optimality: 'global' };
    // Projections end on a set's boundary, so the hard limits are drawn in a little. Until they hold, they come first.
    const bounds = constraints.flatMap((part) =>
      part.kind === 'band' ? [{ band: part.band, limit: part.limit * (1 - cut / 10) }] : [],
    );
    bounds.push({
      band: objective.band!,
      limit: (best.feasible ? 1 - cut : 1 + cut) * (best.objective || 1),
    });
    const gridRows = bounds.map(({ band, limit }) => scaledMatrix(band.at(band.grid).jacobian(x), 1 / limit));
    const frame = yield* whiten(x, stack(gridRows, x.length), 0);
    const start = new Float64Array(frame.size);
    const slabs = bounds.flatMap(({ band, limit }) => {
      const part = frame.function(band.at(union(finerGrid(band, 4), band.peaks(x).points)));
      const rows = scaledMatrix(part.jacobian(start), 1 / limit);
      return Array.from(scaled(part.values(start), 1 / limit), (offset, i) => slab(rowOf(rows, i), offset));
    });
    x = frame.point(
      (yield* solveInner({ name, start, objective: feasibility, constraints: slabs }, inner, 1e-6, SWEEPS))
        .point,
    );
    yield { point: x };

    const reached = { x, ...score(problem, x) };
    const isProgress = best.feasible
      ? reached.feasible && reached.objective < (1 - cut / 4) * best.objective
      : reached.violation < 0.9 * best.violation;
    if (isBetter(reached, best)) best = reached;
    if (!isProgress) [x, cut] = [best.x, cut / 2];
  }
  return {
    stop: 'stalled',
    message: 'Projections cannot tell a level that is out of reach from one that is slow to reach.',
  };
}

export const sets: Reformulation = {
  name: 'sets',
  needs(problem): string | undefined {
    const fits =
      isSlabs(problem.objective.band) &&
      (problem.constraints ?? []).every((part) => part.kind === 'band' && isSlabs(part.band));
    return fits ? sizeNeed(problem) : 'real errors that are linear, on bands';
  },
  sketch: ({ name, start }) => ({
    name,
    start,
    objective: feasibility,
    constraints: [{ name: 'slab', kind: 'set', project: unused }],
  }),
  steps,
};
