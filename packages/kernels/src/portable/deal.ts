// How a stream's values get into rows, and stay there as time moves on. A `table` holds each row's address.
import { get, type Index, moveTransposed, set, toIndex } from './memory.ts';

/** Where the value that is so many places on from column 0 of row 0 goes, within one turn of the rows more. */
function placeOf(table: Index, rows: Index, place: Index): Index {
  return place < rows ? toIndex(get(table + place)) : toIndex(get(table + place - rows)) + 1;
}

/** Deals `count` values out to the rows in turn, from this row and column on. */
export function deal(
  values: Index,
  count: Index,
  table: Index,
  rows: Index,
  row: Index,
  column: Index,
): void {
  const end: Index = values + count;
  for (let first: Index = 0; first < rows && first < count; first += 2) {
    let left: Index = placeOf(table, rows, row + first) + column;
    let from: Index = values + first;
    if (first + 1 < rows) {
      let right: Index = placeOf(table, rows, row + first + 1) + column;
      for (; from + 3 * rows + 1 < end; from += 4 * rows, left += 4, right += 4) {
        moveTransposed(from, from + rows, left, right);
        moveTransposed(from + 2 * rows, from + 3 * rows, left + 2, right + 2);
      }
      for (let rest: Index = from + 1; rest < end; rest += rows) set(right++, get(rest));
    }
    for (; from < end; from += rows) set(left++, get(from));
  }
}

/**
 * Moves the past of each row back by so many columns, with the frame that is filling. In `table`, each address is
 * followed by the length of that past.
 */
export function slide(table: Index, rows: Index, columns: Index): void {
  for (let row: Index = 0; row < rows; row++) {
    const end: Index = toIndex(get(table + 2 * row));
    for (let to: Index = end - toIndex(get(table + 2 * row + 1)); to <= end; to++) set(to, get(to + columns));
  }
}
