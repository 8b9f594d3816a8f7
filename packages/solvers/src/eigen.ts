import {
  type Problem,
  type Solver,
  type SolverSettings,
  type Steps,
  unconstrainedNeed,
} from '@tapwright/core';
import {
  diagonal,
  maxAbs,
  multiplyVector,
  norm,
  rootOf,
  scaled,
  solveCholesky,
  stack,
  tabulate,
  addScaled,
} from '@tapwright/kernels';
import { OnDemand } from './on-demand.ts';

const onDemand = new OnDemand(() => import('ml-matrix'));

/** Up to this size a full decomposition takes a few tens of milliseconds. */
const SMALL = 96;

// Both ways work on a triangular root of the matrix. Its square would lose the small eigenvalues.
function* steps({ objective, start }: Problem, { tolerance }: SolverSettings): Steps {
  const size = start.length;
  const root = objective.rayleigh!;
  const ridge = diagonal(new Float64Array(size).fill(1e-17 * (maxAbs(root.data) || 1)));
  const upper = yield* rootOf(stack([root, ridge], size));
  if (size <= SMALL) {
    const { Matrix, SingularValueDecomposition } = onDemand.library;
    // Its tests for negligible entries are partly absolute, so the matrix is brought to unit size.
    const matrix = Matrix.from1DArray(size, size, scaled(upper.data, 1 / maxAbs(upper.data)));
    const { rightSingularVectors } = new SingularValueDecomposition(matrix, {
      computeLeftSingularVectors: false,
    });
    yield { point: Float64Array.from(rightSingularVectors.getColumn(size - 1)) };
    return { stop: 'converged', optimality: 'global' };
  }

  // The start might be orthogonal to the answer. A little of a vector with no pattern makes sure that it is not.
  let x = addScaled(
    scaled(start, 1 / (norm(start) || 1)),
    1e-3,
    tabulate(size, (i) => Math.sin(i * i + 1) / Math.sqrt(size)),
  );
  for (let last = Infinity, lastFall = Infinity; ;) {
    x = solveCholesky(upper, x);
    yield { point: (x = scaled(x, 1 / norm(x))) };
    const value = norm(multiplyVector(upper, x)) ** 2;
    // The falls shrink geometrically, so their ratio tells how much is still to come.
    const fall = last - value;
    if (
      fall <= 0 ||
      (fall < lastFall && lastFall < Infinity && fall / (1 - fall / lastFall) <= tolerance * value)
    )
      return { stop: 'converged', optimality: 'global' };
    [last, lastFall] = [value, fall];
  }
}

/**
 * The least Rayleigh quotient: by the singular value decomposition of `ml-matrix` when small, and by inverse
 * iteration when large. See Golub and Van Loan, "Matrix Computations" (2013), chapter 8.
 */
export const eigen: Solver = {
  name: 'eigen',
  summary: 'The least eigenvector, for a Rayleigh quotient',
  needs: (problem) =>
    unconstrainedNeed(problem) ??
    (problem.objective.rayleigh ? undefined : 'a Rayleigh quotient, or linear residuals'),
  load: onDemand.load,
  steps,
};
