import { backend } from './backend.ts';
import { type Block, blockOf, load, PANEL, store } from './block.ts';
import { type Matrix, transpose } from './matrix.ts';
import { addBlockProduct } from './product.ts';
import type { Work } from './work.ts';

const STRIP = 16;

/** Passes U to `use` a row at a time, by its pivot's address, with the right-hand side at the start of the heap. */
function substitute(
  upper: Matrix,
  right: Float64Array,
  backwards: boolean,
  use: (heap: Float64Array, row: number, pivot: number) => void,
): Float64Array {
  const size = upper.rows;
  const heap = backend().heap(size * (1 + STRIP));
  const strips = Math.ceil(size / STRIP);
  heap.set(right.subarray(0, size));
  for (let k = 0; k < strips; k++) {
    const first = STRIP * (backwards ? strips - 1 - k : k);
    const count = Math.min(STRIP, size - first);
    heap.set(upper.data.subarray(first * (size + 1), (first + count) * size), size + first);
    for (let n = 0; n < count; n++) {
      const i = backwards ? count - 1 - n : n;
      use(heap, first + i, size * (1 + i) + first + i);
    }
  }
  return heap.slice(0, size);
}

/** The x of U x = b, for upper triangular U. */
export function solveUpper(upper: Matrix, right: Float64Array): Float64Array {
  const { dot } = backend();
  return substitute(upper, right, true, (heap, row, pivot) => {
    heap[row] = (heap[row] - dot(pivot + 1, row + 1, upper.rows - row - 1)) / heap[pivot];
  });
}

/** The x of Uᵀ x = b. */
export function solveUpperTransposed(upper: Matrix, right: Float64Array): Float64Array {
  const { addScaled } = backend();
  return substitute(upper, right, false, (heap, row, pivot) =>
    addScaled(row + 1, -(heap[row] /= heap[pivot]), pivot + 1, upper.rows - row - 1),
  );
}

/** The x of UᵀU x = b. */
export function solveCholesky(upper: Matrix, right: Float64Array): Float64Array {
  return solveUpper(upper, solveUpperTransposed(upper, right));
}

function solvePanel(upper: Matrix, first: number, panel: Block): void {
  const { heap: reserve, addScaled } = backend();
  const { rows, columns } = panel;
  const heap = reserve(rows * columns);
  load(panel, heap, 0);
  for (let i = 0; i < rows; i++) {
    const top = first * upper.columns + first + i;
    for (let k = 0; k < i; k++)
      addScaled(i * columns, -upper.data[top + k * upper.columns], k * columns, columns);
    const factor = 1 / upper.data[top + i * upper.columns];
    for (let at = i * columns, end = at + columns; at < end; at++) heap[at] *= factor;
  }
  store(panel, heap, 0);
}

/** A U⁻¹: the rows of A in the variables U x. */
export function* divideByUpper(matrix: Matrix, upper: Matrix): Work<Matrix> {
  const result = transpose(matrix);
  for (let first = 0; first < upper.rows; first += PANEL) {
    const rows = Math.min(PANEL, upper.rows - first);
    const panel = blockOf(result, first, 0, rows);
    yield* addBlockProduct(panel, -1, blockOf(upper, 0, first, first, rows), blockOf(result, 0, 0, first), {
      transposeLeft: true,
    });
    solvePanel(upper, first, panel);
  }
  return transpose(result);
}
