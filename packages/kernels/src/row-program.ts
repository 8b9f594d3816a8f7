// A fixed list of weighted sums of rows, run over a few columns at a time. It has a heap of its own, so that the
// rows keep their contents from one call to the next.
import { type Backend, privateBackend } from './backend.ts';
import type { RowCode } from './row-code.ts';

export class RowProgram {
  /** The rows lie in its first `size` entries. */
  readonly heap: Float64Array;
  readonly #backend: Backend;
  readonly #factors: number;
  readonly #code: number;
  readonly #words: number;

  constructor({ words, factors }: RowCode, size: number) {
    const backend = (this.#backend = privateBackend());
    [this.#factors, this.#code, this.#words] = [size, size + factors.length, words.length];
    this.heap = backend.heap(this.#code + Math.ceil(words.length / 2));
    this.heap.set(factors, this.#factors);
    new Uint32Array(this.heap.buffer).set(words, 2 * this.#code);
  }

  /** Spreads values in the heap over rows, whose addresses are in the heap too. */
  deal(values: number, count: number, table: number, rows: number, row: number, column: number): void {
    // Asking for the heap makes it the one that the plain loops work on.
    this.#backend.heap(0);
    this.#backend.deal(values, count, table, rows, row, column);
  }

  slide(table: number, rows: number, columns: number): void {
    this.#backend.heap(0);
    this.#backend.slide(table, rows, columns);
  }

  run(firstColumn: number, columns: number): void {
    this.#backend.runRows(this.#code, this.#words, this.#factors, firstColumn, columns);
  }
}
