import type { Problem, Solver, SolverSettings, Steps } from '@tapwright/core';
import { bracketNeed, resolutionOf } from './bracket.ts';
import { CONVERGED } from './descent.ts';

/** The distance between the two values that tell a slope, as a fraction of the bracket. */
const SPREAD = 1e-3;

function* steps(problem: Problem, { tolerance }: SolverSettings): Steps {
  const { objective } = problem;
  const resolution = resolutionOf(problem, tolerance);
  const valueAt = (x: number): number => objective.value(Float64Array.of(x));
  for (let [low, high] = problem.bracket!; high - low > resolution;) {
    const middle = (low + high) / 2;
    const spread = objective.gradient ? 0 : SPREAD * (high - low);
    const slope =
      objective.gradient?.(Float64Array.of(middle))[0] ?? valueAt(middle + spread) - valueAt(middle - spread);
    if (Number.isNaN(slope)) return { stop: 'stalled', message: `The objective is NaN near ${middle}.` };
    if (slope > 0) high = middle + spread;
    else low = middle - spread;
    yield { point: Float64Array.of((low + high) / 2) };
  }
  return CONVERGED;
}

/**
 * Halves a bracket by the sign of the slope at its middle: the gradient's, or that of two values close together.
 * These are the bisection and dichotomous searches of Bazaraa, Sherali and Shetty, "Nonlinear Programming" (2006).
 */
export const bisection: Solver = {
  name: 'bisection',
  summary: 'Halving by the slope, for one variable in a bracket',
  needs: bracketNeed,
  steps,
};
