import { type Problem, unconstrainedNeed } from '@tapwright/core';

export function bracketNeed(problem: Problem): string | undefined {
  return problem.bracket && problem.start.length === 1
    ? unconstrainedNeed(problem)
    : 'one variable in a bracket';
}

/** How closely to place a minimum. At a kink the objective is no more exact than the place, so it is the tolerance itself. */
export function resolutionOf({ bracket }: Problem, tolerance: number): number {
  const [low, high] = bracket!;
  return Math.max(tolerance * (high - low), 4 * Number.EPSILON * Math.max(Math.abs(low), Math.abs(high)));
}
