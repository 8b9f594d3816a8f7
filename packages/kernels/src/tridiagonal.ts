import { backend } from './backend.ts';
import { type Matrix, rowOf, zeros } from './matrix.ts';
import { maxAbs, norm, scaled } from './vector.ts';
import type { Work } from './work.ts';

/** A symmetric tridiagonal matrix: `beside[i]` joins rows i and i + 1. */
export interface Tridiagonal {
  readonly middle: Float64Array;
  readonly beside: Float64Array;
}

/**
 * Unit eigenvectors of the `count` largest eigenvalues, as rows, largest first. The eigenvalues must be well
 * apart. Bisection finds each, and a twisted factorisation its vector: Parlett and Dhillon, "Fernando's
 * solution to Wilkinson's problem" (1997).
 */
export function* leadingEigenvectors({ middle, beside }: Tridiagonal, count: number): Work<Matrix> {
  const size = middle.length;
  const reach = maxAbs(middle) + 2 * maxAbs(beside) || 1;
  const floor = 1e-20 * reach;
  const vectors = zeros(count, size);
  for (let k = 0, high = reach; k < count; k++) {
    const { heap: reserve, pivotsOf, twistedVector } = backend();
    const heap = reserve(5 * size);
    heap.set(middle);
    heap.set(beside, size);
    for (let low = -reach; high - low > Number.EPSILON * reach;) {
      const shift = (low + high) / 2;
      if (pivotsOf(0, size, size, shift, floor, 1, 2 * size) > k) low = shift;
      else high = shift;
    }
    pivotsOf(0, size, size, high, floor, 1, 2 * size);
    pivotsOf(0, size, size, high, floor, -1, 3 * size);
    twistedVector(0, size, size, high, 2 * size, 4 * size);
    const vector = heap.slice(4 * size, 5 * size);
    rowOf(vectors, k).set(scaled(vector, 1 / norm(vector)));
    yield;
  }
  return vectors;
}
