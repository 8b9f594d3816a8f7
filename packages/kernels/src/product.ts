import { backend } from './backend.ts';
import { type Block, blockOf, load, store } from './block.ts';
import { type Matrix, mirrorUpper, zeros } from './matrix.ts';
import type { Work } from './work.ts';

export interface Transposes {
  readonly transposeLeft?: boolean;
  readonly transposeRight?: boolean;
}

interface ProductForm extends Transposes {
  /** Leaves what lies below the diagonal unspecified, for half the work. */
  readonly upperOnly?: boolean;
}

// A packed tile of this size stays in the second-level cache. The slack saves a sliver of a tile when a
// problem has a power of two of variables and a few more.
const TILE = 256;
const SLACK = 32;
const TILE_AREA = (TILE + SLACK) ** 2;
const [TARGET, LEFT, RIGHT, SCRATCH] = [0, 1, 2, 3].map((slot) => slot * TILE_AREA);

function tileAt(start: number, length: number): number {
  return length - start <= TILE + SLACK ? length - start : TILE;
}

function addTile(
  target: Block,
  row: number,
  column: number,
  factor: number,
  left: Block,
  right: Block,
  form: ProductForm,
): void {
  const { heap: reserve, addProduct } = backend();
  const heap = reserve(5 * TILE_AREA);
  const tile = blockOf(target, row, column, tileAt(row, target.rows), tileAt(column, target.columns));
  const { rows, columns } = tile;
  const stride = 4 * Math.ceil(columns / 4);
  const length = form.transposeLeft ? left.rows : left.columns;
  const upperOnly = form.upperOnly && row === column ? 1 : 0;
  load(tile, heap, TARGET, stride);
  for (let start = 0; start < length; start += tileAt(start, length)) {
    const depth = tileAt(start, length);
    const a = form.transposeLeft
      ? blockOf(left, start, row, depth, rows)
      : blockOf(left, row, start, rows, depth);
    const b = form.transposeRight
      ? blockOf(right, column, start, columns, depth)
      : blockOf(right, start, column, depth, columns);
    const [leftAcross, leftAlong] = form.transposeLeft ? [1, rows] : [depth, 1];
    const [rightAcross, rightAlong] = form.transposeRight ? [depth, 1] : [1, columns];
    load(a, heap, LEFT);
    // On the diagonal of AᵀA both factors are one block.
    const isShared =
      a.data === b.data && a.offset === b.offset && a.rows === b.rows && a.columns === b.columns;
    if (!isShared) load(b, heap, RIGHT);
    addProduct(
      rows,
      columns,
      depth,
      factor,
      LEFT,
      leftAcross,
      leftAlong,
      isShared ? LEFT : RIGHT,
      rightAcross,
      rightAlong,
      TARGET,
      stride,
      upperOnly,
      SCRATCH,
    );
  }
  store(tile, heap, TARGET, stride);
}

/** target += factor × left × right. */
export function* addBlockProduct(
  target: Block,
  factor: number,
  left: Block,
  right: Block,
  form: ProductForm = {},
): Work<void> {
  if (left.rows === 0 || left.columns === 0) return;
  for (let row = 0; row < target.rows; row += tileAt(row, target.rows)) {
    for (
      let column = form.upperOnly ? row : 0;
      column < target.columns;
      column += tileAt(column, target.columns)
    ) {
      addTile(target, row, column, factor, left, right, form);
      yield;
    }
  }
}

export function* multiply(left: Matrix, right: Matrix, form: Transposes = {}): Work<Matrix> {
  const [rows, depth] = form.transposeLeft ? [left.columns, left.rows] : [left.rows, left.columns];
  const [length, columns] = form.transposeRight ? [right.columns, right.rows] : [right.rows, right.columns];
  if (depth !== length) throw new RangeError(`Cannot multiply ${rows}×${depth} by ${length}×${columns}.`);
  const result = zeros(rows, columns);
  yield* addBlockProduct(blockOf(result), 1, blockOf(left), blockOf(right), form);
  return result;
}

/** Adds AᵀA to the upper triangle of the target's leading square. The lower triangle is left unspecified. */
export function addGram(target: Matrix, matrix: Matrix): Work<void> {
  const square = blockOf(target, 0, 0, matrix.columns, matrix.columns);
  return addBlockProduct(square, 1, blockOf(matrix), blockOf(matrix), {
    transposeLeft: true,
    upperOnly: true,
  });
}

/** AᵀA. */
export function* gram(matrix: Matrix): Work<Matrix> {
  const result = zeros(matrix.columns, matrix.columns);
  yield* addGram(result, matrix);
  return mirrorUpper(result);
}
