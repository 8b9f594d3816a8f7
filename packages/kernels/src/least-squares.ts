import { diagonal, type Matrix, stack, transpose, zeros } from './matrix.ts';
import { qrOfRows } from './qr.ts';
import { toBasis } from './reflections.ts';
import { solveUpper } from './triangular.ts';
import { resized } from './vector.ts';
import type { Work } from './work.ts';

/** Relative to each column. It keeps a fit regular, and blurs only what round-off does anyway. */
export const RIDGE = 1e-14;

export function columnLengths({ rows, columns, data }: Matrix): Float64Array {
  const squares = new Float64Array(columns);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) squares[j] += data[i * columns + j] ** 2;
  return squares.map(Math.sqrt);
}

/** The upper triangular R with RᵀR = AᵀA, found without forming that product. */
export function* rootOf(matrix: Matrix): Work<Matrix> {
  const columns = transpose(matrix);
  yield;
  const { coordinates } = yield* qrOfRows(columns, 0);
  return coordinates.columns > 0 ? transpose(coordinates) : zeros(0, matrix.columns);
}

/** The x that minimises ‖Ax − b‖, by QR. Where the columns are dependent, it is a short one. */
export function* fitLeastSquares(matrix: Matrix, wanted: Float64Array): Work<Float64Array> {
  // A fit's error grows with the square of its condition, so this ridge is larger than a factorisation needs.
  const ridge = diagonal(columnLengths(matrix).map((length) => 100 * RIDGE * length || 1));
  const { basis, upper } = yield* qrOfRows(transpose(stack([matrix, ridge], matrix.columns)), 0);
  return resized(
    solveUpper(upper, toBasis(basis, resized(wanted, matrix.rows + matrix.columns))),
    matrix.columns,
  );
}
