import { backend } from './backend.ts';
import { type Block, blockOf, load, PANEL, store } from './block.ts';
import { copyOf, type Matrix, rowOf, submatrix, zeros } from './matrix.ts';
import { reflectionBlock, type ReflectionBlock, type Reflections, reflectRows } from './reflections.ts';
import { norm, tabulate } from './vector.ts';
import type { Work } from './work.ts';

/** Aᵀ = QR, for a matrix A whose rows are the vectors to make orthogonal. */
export interface QrFactors {
  /** Q. Its first `independent.length` columns span the rows of A, and the others their null space. */
  readonly basis: Reflections;
  /** The rows that do not depend on earlier ones. */
  readonly independent: readonly number[];
  /** R for the independent rows: square and upper triangular. */
  readonly upper: Matrix;
  /** Every row of A along the columns of Q that span them. */
  readonly coordinates: Matrix;
}

/** Makes a panel lower triangular. Returns the rows that it kept, and their reflection vectors. */
function reducePanel(panel: Block, floors: Float64Array): { kept: number[]; vectors: Matrix } {
  const { heap: reserve, dot, addScaled } = backend();
  const { rows, columns } = panel;
  const heap = reserve(2 * rows * columns);
  const kept: number[] = [];
  load(panel, heap, 0);
  for (let i = 0; i < rows; i++) {
    const rank = kept.length;
    const [head, end, length] = [i * columns + rank, (i + 1) * columns, columns - rank];
    const size = Math.sqrt(dot(head, head, length));
    if (size <= floors[i] || length === 0) {
      heap.fill(0, head, end);
      continue;
    }
    // The image takes the sign that avoids cancellation.
    const image = heap[head] > 0 ? -size : size;
    const vector = (rows + rank) * columns + rank;
    heap[head] -= image;
    heap.fill(0, vector - rank, vector + length);
    addScaled(vector, 1 / Math.sqrt(size * Math.abs(heap[head])), head, length);
    heap.fill(0, head, end)[head] = image;
    for (let k = i + 1; k < rows; k++) {
      const row = k * columns + rank;
      addScaled(row, -dot(row, vector, length), vector, length);
    }
    kept.push(i);
  }
  store(panel, heap, 0);
  const vectors = zeros(kept.length, columns);
  store(blockOf(vectors), heap, rows * columns);
  return { kept, vectors };
}

/**
 * Blocked Householder QR of the matrix's transpose. A row counts as dependent when less than `tolerance` of
 * its length lies outside the span of the rows before it.
 */
export function* qrOfRows(matrix: Matrix, tolerance: number = 1e-13): Work<QrFactors> {
  const reduced = copyOf(matrix);
  const floors = tabulate(matrix.rows, (i) => tolerance * norm(rowOf(matrix, i)));
  const basis: ReflectionBlock[] = [];
  const independent: number[] = [];
  for (let first = 0; first < matrix.rows; first += PANEL) {
    const [rank, rows] = [independent.length, Math.min(PANEL, matrix.rows - first)];
    const { kept, vectors } = reducePanel(blockOf(reduced, first, rank, rows), floors.subarray(first));
    if (kept.length === 0) continue;
    independent.push(...kept.map((i) => first + i));
    const block = yield* reflectionBlock(rank, vectors);
    basis.push(block);
    yield* reflectRows(blockOf(reduced, first + rows), block);
  }
  const rank = independent.length;
  const upper = zeros(rank, rank);
  independent.forEach((row, j) => {
    for (let i = 0; i <= j; i++) upper.data[i * rank + j] = reduced.data[row * matrix.columns + i];
  });
  return { basis, independent, upper, coordinates: submatrix(reduced, 0, 0, matrix.rows, rank) };
}
