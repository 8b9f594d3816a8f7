import { backend } from './backend.ts';
import { type Block, blockOf, load, PANEL, store } from './block.ts';
import type { Matrix } from './matrix.ts';
import { addBlockProduct } from './product.ts';
import { tabulate } from './vector.ts';
import type { Work } from './work.ts';

/** A pivot this far below its diagonal entry is round-off. */
const LOST_PIVOT = 1e-15;
const INFINITE_PIVOT = 1e64;

function factorPanel(panel: Block, floors: Float64Array, skipLostPivots: boolean): boolean {
  const { heap: reserve, addScaled } = backend();
  const { rows, columns } = panel;
  const heap = reserve(rows * columns);
  load(panel, heap, 0);
  for (let i = 0; i < rows; i++) {
    const pivot = i * columns + i;
    for (let k = 0; k < i; k++) addScaled(pivot, -heap[k * columns + i], k * columns + i, columns - i);
    heap.fill(0, pivot - i, pivot);
    if (heap[pivot] > floors[i]) {
      const factor = 1 / Math.sqrt(heap[pivot]);
      for (let at = pivot, end = pivot + columns - i; at < end; at++) heap[at] *= factor;
    } else if (skipLostPivots && Number.isFinite(heap[pivot])) {
      heap.fill(0, pivot, pivot + columns - i)[pivot] = INFINITE_PIVOT;
    } else {
      return false;
    }
  }
  store(panel, heap, 0);
  return true;
}

/**
 * Overwrites a symmetric matrix, of which it reads the upper triangle, with the upper triangular U of A = UᵀU.
 * Returns false if the matrix is not positive definite in doubles.
 *
 * With `skipLostPivots`, such a pivot counts as infinite instead, so that solves leave its unknown at zero.
 * Interior-point methods need that near their solution: Wright, "Modified Cholesky factorizations in
 * interior-point algorithms for linear programming" (1999).
 */
export function* cholesky(
  matrix: Matrix,
  { skipLostPivots = false }: { skipLostPivots?: boolean } = {},
): Work<boolean> {
  const { rows: size, data } = matrix;
  const floors = tabulate(size, (i) => LOST_PIVOT * Math.abs(data[i * (size + 1)]));
  for (let first = 0; first < size; first += PANEL) {
    const rows = Math.min(PANEL, size - first);
    const panel = blockOf(matrix, first, first, rows);
    const above = blockOf(matrix, 0, first, first);
    yield* addBlockProduct(panel, -1, blockOf(above, 0, 0, first, rows), above, { transposeLeft: true });
    if (!factorPanel(panel, floors.subarray(first), skipLostPivots)) return false;
    for (let i = first; i < first + rows; i++) data.fill(0, i * size, i * size + first);
  }
  return true;
}
