import { get, type Index, set, toIndex } from './memory.ts';

/** Deals `count` values out to the rows in turn, from this row and column on. `table` holds each row's address. */
export function deal(
  values: Index,
  count: Index,
  table: Index,
  rows: Index,
  row: Index,
  column: Index,
): void {
  const end: Index = values + count;
  for (let first: Index = 0; first < rows && first < count; first++) {
    let to: Index = toIndex(get(table + row)) + column;
    let from: Index = values + first;
    for (; from + 3 * rows < end; from += 4 * rows, to += 4) {
      set(to, get(from));
      set(to + 1, get(from + rows));
      set(to + 2, get(from + 2 * rows));
      set(to + 3, get(from + 3 * rows));
    }
    for (; from < end; from += rows) set(to++, get(from));
    if (++row === rows) {
      row = 0;
      column++;
    }
  }
}
