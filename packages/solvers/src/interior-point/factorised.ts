import type { Steps, VectorFunction } from '@tapwright/core';
import { addScaled, fitLeastSquares } from '@tapwright/kernels';

/**
 * Linear least squares without constraints, by one QR factorisation. Going through the gradient would square the
 * condition, and fill the directions that cost nothing with round-off.
 */
export function* factorisedSteps(residuals: VectorFunction, start: Float64Array): Steps {
  const excess = yield* fitLeastSquares(residuals.jacobian(start), residuals.values(start));
  yield { point: addScaled(start.slice(), -1, excess) };
  return { stop: 'converged', optimality: 'global' };
}
