import { backend } from './backend.ts';
import type { Matrix } from './matrix.ts';

/** Entries copied to the backend at a time: few enough that they are still in the first-level cache when used. */
const STRIP = 4096;

/** Calls `use` on each strip of rows, which it finds in the heap after one vector of each of the matrix's sizes. */
function byStrips(
  { rows, columns, data }: Matrix,
  fill: (heap: Float64Array) => void,
  use: (address: number, first: number, count: number) => void,
): Float64Array {
  const height = Math.ceil(STRIP / (columns || 1));
  const address = rows + columns;
  const heap = backend().heap(address + height * columns);
  fill(heap);
  for (let first = 0; first < rows; first += height) {
    const count = Math.min(height, rows - first);
    heap.set(data.subarray(first * columns, (first + count) * columns), address);
    use(address, first, count);
  }
  return heap;
}

/** A x. Entries of x past the matrix's columns are ignored. */
export function multiplyVector(matrix: Matrix, x: Float64Array): Float64Array {
  const { rows, columns } = matrix;
  const { multiplyRows } = backend();
  return byStrips(
    matrix,
    (heap) => heap.set(x.subarray(0, columns)),
    (address, first, count) => multiplyRows(address, count, columns, 0, columns + first),
  ).slice(columns, columns + rows);
}

/** Aᵀ y. */
export function multiplyTransposedVector(matrix: Matrix, y: Float64Array): Float64Array {
  const { rows, columns } = matrix;
  const { combineRows } = backend();
  return byStrips(
    matrix,
    (heap) => heap.fill(0, 0, columns).set(y.subarray(0, rows), columns),
    (address, first, count) => combineRows(address, count, columns, columns + first, 0),
  ).slice(0, columns);
}
