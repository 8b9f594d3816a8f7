import type { Matrix } from './matrix.ts';

/** A rectangle inside a matrix, which the blocked algorithms move to the backend's heap and back. */
export interface Block {
  readonly data: Float64Array;
  readonly offset: number;
  readonly stride: number;
  readonly rows: number;
  readonly columns: number;
}

/** Rows that a factorisation handles with vector operations before it turns to a matrix product. */
export const PANEL = 32;

export function blockOf(
  matrix: Matrix | Block,
  row: number = 0,
  column: number = 0,
  rows: number = matrix.rows - row,
  columns: number = matrix.columns - column,
): Block {
  const stride = 'stride' in matrix ? matrix.stride : matrix.columns;
  return {
    data: matrix.data,
    offset: ('offset' in matrix ? matrix.offset : 0) + row * stride + column,
    stride,
    rows,
    columns,
  };
}

function copyRows(
  from: Float64Array,
  source: number,
  sourceStride: number,
  to: Float64Array,
  target: number,
  targetStride: number,
  rows: number,
  columns: number,
): void {
  if (sourceStride === columns && targetStride === columns) {
    to.set(from.subarray(source, source + rows * columns), target);
    return;
  }
  for (let i = 0; i < rows; i++, source += sourceStride, target += targetStride) {
    // Making a view costs about as much as copying forty numbers one by one.
    if (columns > 40) to.set(from.subarray(source, source + columns), target);
    else for (let j = 0; j < columns; j++) to[target + j] = from[source + j];
  }
}

export function load(
  block: Block,
  heap: Float64Array,
  address: number,
  stride: number = block.columns,
): void {
  copyRows(block.data, block.offset, block.stride, heap, address, stride, block.rows, block.columns);
}

export function store(
  block: Block,
  heap: Float64Array,
  address: number,
  stride: number = block.columns,
): void {
  copyRows(heap, address, stride, block.data, block.offset, block.stride, block.rows, block.columns);
}
