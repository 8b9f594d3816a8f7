import { backend } from './backend.ts';
import { type Block, blockOf, load, PANEL, store } from './block.ts';
import { type Matrix, transpose } from './matrix.ts';
import { addBlockProduct } from './product.ts';
import type { Work } from './work.ts';

/** The x of U x = b, for upper triangular U. */
export function solveUpper({ rows: size, data }: Matrix, right: Float64Array): Float64Array {
  const x = right.slice(0, size);
  for (let i = size - 1; i >= 0; i--) {
    const row = i * size;
    let [even, odd] = [0, 0];
    let j = i + 1;
    for (; j + 1 < size; j += 2) {
      even += data[row + j] * x[j];
      odd += data[row + j + 1] * x[j + 1];
    }
    if (j < size) even += data[row + j] * x[j];
    x[i] = (x[i] - even - odd) / data[row + i];
  }
  return x;
}

/** The x of Uᵀ x = b. */
export function solveUpperTransposed({ rows: size, data }: Matrix, right: Float64Array): Float64Array {
  const x = right.slice(0, size);
  for (let i = 0; i < size; i++) {
    const row = i * size;
    const entry = (x[i] /= data[row + i]);
    for (let j = i + 1; j < size; j++) x[j] -= data[row + j] * entry;
  }
  return x;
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
