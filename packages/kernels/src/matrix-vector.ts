// These stay in JavaScript: copying the matrix into WebAssembly would cost as much as the product.
// Four rows at a time hide the latency of the additions.
import type { Matrix } from './matrix.ts';

/** A x. Entries of x past the matrix's columns are ignored. */
export function multiplyVector({ rows, columns, data }: Matrix, x: Float64Array): Float64Array {
  const result = new Float64Array(rows);
  let i = 0;
  for (; i + 4 <= rows; i += 4) {
    let [first, second, third, fourth] = [0, 0, 0, 0];
    for (let j = 0, at = i * columns; j < columns; j++, at++) {
      const entry = x[j];
      first += data[at] * entry;
      second += data[at + columns] * entry;
      third += data[at + 2 * columns] * entry;
      fourth += data[at + 3 * columns] * entry;
    }
    result[i] = first;
    result[i + 1] = second;
    result[i + 2] = third;
    result[i + 3] = fourth;
  }
  for (; i < rows; i++) {
    let total = 0;
    for (let j = 0; j < columns; j++) total += data[i * columns + j] * x[j];
    result[i] = total;
  }
  return result;
}

/** Aᵀ y. */
export function multiplyTransposedVector({ rows, columns, data }: Matrix, y: Float64Array): Float64Array {
  const result = new Float64Array(columns);
  let i = 0;
  for (; i + 4 <= rows; i += 4) {
    const first = y[i];
    const second = y[i + 1];
    const third = y[i + 2];
    const fourth = y[i + 3];
    for (let j = 0, at = i * columns; j < columns; j++, at++) {
      result[j] +=
        data[at] * first +
        data[at + columns] * second +
        (data[at + 2 * columns] * third + data[at + 3 * columns] * fourth);
    }
  }
  for (; i < rows; i++) {
    const factor = y[i];
    for (let j = 0; j < columns; j++) result[j] += data[i * columns + j] * factor;
  }
  return result;
}
