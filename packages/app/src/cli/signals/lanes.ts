// A file interleaves its audio channels, and each runs through a stream of its own.

/** Arrays that are used again for every block, so that memory does not grow with the length. */
export class Buffers {
  readonly #arrays = new Map<number, Float64Array>();

  /** Its contents are whatever they were. */
  get(file: number, length: number): Float64Array {
    if ((this.#arrays.get(file)?.length ?? -1) < length) this.#arrays.set(file, new Float64Array(length));
    return this.#arrays.get(file)!.subarray(0, length);
  }
}

export interface Lanes {
  readonly count: number;
  /** The numbers in one lane's sample: in the file, and in the stream. A real signal has 1 and a complex one 2. */
  readonly stored: number;
  readonly width: number;
}

/** One lane of interleaved values, with an imaginary part of zero if the file has none. */
export function pickLane(
  values: Float64Array,
  { count, stored, width }: Lanes,
  lane: number,
  target: Float64Array,
): Float64Array {
  if (stored < width) target.fill(0);
  for (let part = 0; part < stored; part++)
    for (
      let from = lane * stored + part, to = part;
      from < values.length;
      from += count * stored, to += width
    )
      target[to] = values[from];
  return target;
}

/** The reverse. */
export function placeLane(
  source: Float64Array,
  { count, stored, width }: Lanes,
  lane: number,
  values: Float64Array,
): void {
  for (let part = 0; part < stored; part++)
    for (
      let to = lane * stored + part, from = part;
      from < source.length;
      from += width, to += count * stored
    )
      values[to] = source[from];
}
