import { type Matrix, rowOf, zeros } from './matrix.ts';
import { maxAbs, norm, scaled, tabulate } from './vector.ts';
import type { Work } from './work.ts';

/** A symmetric tridiagonal matrix: `beside[i]` joins rows i and i + 1. */
export interface Tridiagonal {
  readonly middle: Float64Array;
  readonly beside: Float64Array;
}

/** Fills in the pivots of T − shift·I, and counts the positive ones: the eigenvalues above the shift. */
function eliminate(
  { middle, beside }: Tridiagonal,
  shift: number,
  floor: number,
  pivots: Float64Array,
): number {
  let above = 0;
  for (let i = 0; i < middle.length; i++) {
    const pivot = middle[i] - shift - (i > 0 ? (beside[i - 1] * beside[i - 1]) / pivots[i - 1] : 0);
    pivots[i] = Math.abs(pivot) < floor ? -floor : pivot;
    if (pivots[i] > 0) above++;
  }
  return above;
}

/**
 * Unit eigenvectors of the `count` largest eigenvalues, as rows, largest first. The eigenvalues must be well
 * apart. Bisection finds each, and a twisted factorisation its vector: Parlett and Dhillon, "Fernando's
 * solution to Wilkinson's problem" (1997).
 */
export function* leadingEigenvectors(matrix: Tridiagonal, count: number): Work<Matrix> {
  const { middle, beside } = matrix;
  const size = middle.length;
  const reach = maxAbs(middle) + 2 * maxAbs(beside) || 1;
  const floor = 1e-20 * reach;
  const flipped = { middle: middle.toReversed(), beside: beside.toReversed() };
  const [down, up] = [new Float64Array(size), new Float64Array(size)];
  const vectors = zeros(count, size);
  for (let k = 0, high = reach; k < count; k++) {
    for (let low = -reach; high - low > Number.EPSILON * reach;) {
      const shift = (low + high) / 2;
      if (eliminate(matrix, shift, floor, down) > k) low = shift;
      else high = shift;
    }
    eliminate(matrix, high, floor, down);
    eliminate(flipped, high, floor, up);
    up.reverse();
    const misfits = tabulate(size, (i) => Math.abs(down[i] + up[i] - (middle[i] - high)));
    const twist = misfits.reduce((best, misfit, i) => (misfit < misfits[best] ? i : best), 0);
    const vector = rowOf(vectors, k);
    vector[twist] = 1;
    for (let i = twist - 1; i >= 0; i--) vector[i] = (-beside[i] / down[i]) * vector[i + 1];
    for (let i = twist + 1; i < size; i++) vector[i] = (-beside[i - 1] / up[i]) * vector[i - 1];
    vector.set(scaled(vector, 1 / norm(vector)));
    yield;
  }
  return vectors;
}
