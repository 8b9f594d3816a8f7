// How the trust region and the price of violations respond to each step.
import { dot, maxAbs, times } from '@tapwright/kernels';
import { type Attempt, GOOD } from './attempt.ts';
import type { Parts } from './sample.ts';
import type { Restraint } from './subproblem.ts';

/** The penalty starts low: a step that must meet its linearised constraints at any price can wreck the objective. */
export const FIRST_RESTRAINT: Restraint = { damping: 1, reach: 1, penalty: 30 };
export const MOST_DAMPING = 1e16;
const MOST_PENALTY = 1e12;
const LEAST_DAMPING = 1e-12;

/** After a model that was not convex. */
export function stiffened(restraint: Restraint): Restraint {
  return { ...restraint, damping: Math.max(4 * restraint.damping, 1e-3) };
}

/** The damping at which a step would cost as much as it was forecast to gain. */
function breakEven({ model, solution, forecast }: Attempt): number {
  return Math.abs(forecast) / dot(solution.x, times(solution.x, model.metric));
}

/** Damping alone can make a forecast small, and then that is no sign of an optimum. */
export function isHeldByDamping({ damping }: Restraint, taken: Attempt): boolean {
  return damping > LEAST_DAMPING && taken.forecast > 0 && damping > 0.5 * breakEven(taken);
}

/** After a step that failed. */
export function tightened(restraint: Restraint, { equalityTolerance }: Parts, failed: Attempt): Restraint {
  const { model } = failed;
  // Damping that costs much less than the step gains would leave the step as it is.
  const biting = 0.2 * breakEven(failed);
  return {
    damping: Math.max((model.at.feasible ? 4 : 10) * restraint.damping, Number.isFinite(biting) ? biting : 0),
    reach: maxAbs(model.at.equalities) > 1e3 * equalityTolerance ? restraint.reach / 2 : 1,
    penalty: restraint.penalty,
  };
}

function dampingFactor({ gain, forecast, corrections }: Attempt): number {
  if (corrections > 1) return 1;
  if (gain > GOOD * forecast) return gain > 0.9 * forecast && corrections === 0 ? 0.1 : 0.3;
  return gain > 0.25 * forecast ? 1 : 3;
}

/** After a step that was taken. */
export function adjusted(
  { damping, reach, penalty }: Restraint,
  { sources }: Parts,
  taken: Attempt,
  negligible: boolean,
): Restraint {
  const factor = negligible ? 0.1 : dampingFactor(taken);
  const { violations } = taken.model.at;
  const paysToViolate = taken.solution.bounds.some(
    ({ level }, i) => sources[i].constraint && level > 0.5 * violations[i] + 1e-9,
  );
  return {
    damping: Math.max(LEAST_DAMPING, factor * damping),
    reach: factor < 1 ? Math.min(1, 2 * reach) : reach,
    penalty: paysToViolate && factor < 1 ? Math.min(MOST_PENALTY, 10 * penalty) : penalty,
  };
}
