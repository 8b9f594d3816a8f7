import { type Block, blockOf } from './block.ts';
import { type Matrix, rowOf, zeros } from './matrix.ts';
import { multiplyTransposedVector, multiplyVector } from './matrix-vector.ts';
import { addBlockProduct, multiply } from './product.ts';
import { addScaled } from './vector.ts';
import type { Work } from './work.ts';

/**
 * A product of Householder reflections as I − VᵀW, acting on the coordinates from `first` on: Bischof and Van
 * Loan, "The WY representation for products of Householder matrices" (1987).
 */
export interface ReflectionBlock {
  readonly first: number;
  readonly vectors: Matrix;
  readonly partners: Matrix;
}

/** An orthogonal matrix Q, as the product of its blocks. Made of k reflections, it applies in O(kn). */
export type Reflections = readonly ReflectionBlock[];

/** The product, in order, of the reflections I − vvᵀ, for rows v of squared length 2. */
export function* reflectionBlock(first: number, vectors: Matrix): Work<ReflectionBlock> {
  const count = vectors.rows;
  const overlaps = yield* multiply(vectors, vectors, { transposeRight: true });
  const mixing = zeros(count, count);
  for (let i = count - 1; i >= 0; i--) {
    const row = rowOf(mixing, i);
    row[i] = 1;
    for (let k = i + 1; k < count; k++) addScaled(row, -overlaps.data[i * count + k], rowOf(mixing, k));
  }
  return { first, vectors, partners: yield* multiply(mixing, vectors) };
}

/** Qᵀ x: the coordinates of x along Q's columns. */
export function toBasis(basis: Reflections, x: Float64Array): Float64Array {
  const result = x.slice();
  for (const { first, vectors, partners } of basis) {
    const part = result.subarray(first);
    addScaled(part, -1, multiplyTransposedVector(partners, multiplyVector(vectors, part)));
  }
  return result;
}

/** Q y. */
export function fromBasis(basis: Reflections, y: Float64Array): Float64Array {
  const result = y.slice();
  for (const { first, vectors, partners } of basis.toReversed()) {
    const part = result.subarray(first);
    addScaled(part, -1, multiplyTransposedVector(vectors, multiplyVector(partners, part)));
  }
  return result;
}

export function* reflectRows(rows: Block, { first, vectors, partners }: ReflectionBlock): Work<void> {
  const part = blockOf(rows, 0, first);
  const projections = blockOf(zeros(rows.rows, vectors.rows));
  yield* addBlockProduct(projections, 1, part, blockOf(vectors), { transposeRight: true });
  yield* addBlockProduct(part, -1, projections, blockOf(partners));
}

/** Overwrites A with A Q. */
export function* rowsToBasis(basis: Reflections, matrix: Matrix): Work<Matrix> {
  for (const block of basis) yield* reflectRows(blockOf(matrix), block);
  return matrix;
}

/** Overwrites A with Qᵀ A. */
export function* columnsToBasis(basis: Reflections, matrix: Matrix): Work<Matrix> {
  for (const { first, vectors, partners } of basis) {
    const part = blockOf(matrix, first);
    const projections = blockOf(zeros(vectors.rows, matrix.columns));
    yield* addBlockProduct(projections, 1, blockOf(vectors), part);
    yield* addBlockProduct(part, -1, blockOf(partners), projections, { transposeLeft: true });
  }
  return matrix;
}
