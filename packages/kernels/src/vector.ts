import { backend } from './backend.ts';

// All but short vectors go through the backend. Once the engine has compiled a loop the two are about level, but a
// design is often over before it has. Long ones go in pieces that fit the cache.
const SHORT = 48;
const PIECE = 4096;

/** The heap, holding the first vector at 0 and the second right after it. */
function loaded(first: Float64Array, second?: Float64Array): Float64Array {
  const heap = backend().heap(first.length + (second?.length ?? 0));
  heap.set(first);
  if (second) heap.set(second, first.length);
  return heap;
}

/** The piece of a vector that starts here, with no copy. */
function piece(vector: Float64Array, first: number, length: number): Float64Array {
  return first === 0 && vector.length <= Math.min(PIECE, length)
    ? vector
    : vector.subarray(first, Math.min(first + PIECE, length));
}

/** Over the length of the first. */
export function dot(left: Float64Array, right: Float64Array): number {
  const { length } = left;
  let sum = 0;
  for (let i = 0; i < length && length < SHORT; i++) sum += left[i] * right[i];
  for (let first = 0; first < length && length >= SHORT; first += PIECE) {
    const count = Math.min(PIECE, length - first);
    loaded(piece(left, first, length), piece(right, first, length));
    sum += backend().dot(0, count, count);
  }
  return sum;
}

export function norm(vector: Float64Array): number {
  return Math.sqrt(dot(vector, vector));
}

export function sum(vector: Float64Array): number {
  let total = 0;
  for (let i = 0; i < vector.length; i++) total += vector[i];
  return total;
}

/** The largest magnitude: 0 for an empty vector, and NaN if any entry is. */
export function maxAbs(vector: Float64Array): number {
  const { length } = vector;
  let largest = 0;
  for (let i = 0; i < length && length < SHORT; i++) largest = Math.max(largest, Math.abs(vector[i]));
  for (let first = 0; first < length && length >= SHORT; first += PIECE) {
    loaded(piece(vector, first, length));
    largest = Math.max(largest, backend().largestSize(0, Math.min(PIECE, length - first)));
  }
  return largest;
}

/** target += factor × source, over the source's length. Returns the target. */
export function addScaled(target: Float64Array, factor: number, source: Float64Array): Float64Array {
  const { length } = source;
  for (let i = 0; i < length && length < SHORT; i++) target[i] += factor * source[i];
  for (let first = 0; first < length && length >= SHORT; first += PIECE) {
    const count = Math.min(PIECE, length - first);
    const heap = loaded(piece(target, first, length), piece(source, first, length));
    backend().addScaled(0, factor, count, count);
    target.set(heap.subarray(0, count), first);
  }
  return target;
}

/** factor × (vector − centre). */
export function scaled(vector: Float64Array, factor: number, centre: number = 0): Float64Array {
  const { length } = vector;
  if (length >= SHORT && length <= PIECE) {
    const heap = loaded(vector);
    backend().shiftAndScale(0, length, centre, factor);
    return heap.slice(0, length);
  }
  const result = new Float64Array(length);
  for (let i = 0; i < length && length < SHORT; i++) result[i] = factor * (vector[i] - centre);
  for (let first = 0; first < length && length >= SHORT; first += PIECE) {
    const count = Math.min(PIECE, length - first);
    const heap = loaded(piece(vector, first, length));
    backend().shiftAndScale(0, count, centre, factor);
    result.set(heap.subarray(0, count), first);
  }
  return result;
}

/** The product, entry by entry. */
export function times(left: Float64Array, right: Float64Array): Float64Array {
  const heap = loaded(left, right);
  backend().multiplyEntries(0, left.length, left.length);
  return heap.slice(0, left.length);
}

/** The quotient, entry by entry. */
export function over(left: Float64Array, right: Float64Array): Float64Array {
  const heap = loaded(left, right);
  backend().divideEntries(0, left.length, left.length);
  return heap.slice(0, left.length);
}

/** The largest |left − factor × right|, for vectors of one length. */
export function largestGap(left: Float64Array, right: Float64Array, factor: number = 1): number {
  loaded(left, right);
  backend().addScaled(0, -factor, left.length, left.length);
  return backend().largestSize(0, left.length);
}

export function sumAbs(vector: Float64Array): number {
  loaded(vector);
  return backend().totalSize(0, vector.length);
}

/** √|v|. */
export function rootsOfSizes(vector: Float64Array): Float64Array {
  const heap = loaded(vector);
  backend().takeRootsOfSizes(0, vector.length);
  return heap.slice(0, vector.length);
}

/** Where the running total of the masses, each even between its knots, reaches each of the rising targets. */
export function invertCumulative(
  knots: Float64Array,
  masses: Float64Array,
  targets: Float64Array,
): Float64Array {
  const heap = backend().heap(targets.length + knots.length + masses.length);
  heap.set(targets);
  heap.set(knots, targets.length);
  heap.set(masses, targets.length + knots.length);
  backend().placeByMass(0, targets.length, targets.length, targets.length + knots.length, masses.length);
  return heap.slice(0, targets.length);
}

export function concatenate(parts: readonly ArrayLike<number>[]): Float64Array {
  const result = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    result.set(part, offset);
    offset += part.length;
  }
  return result;
}

/** A copy, cut or padded with zeros to the length. */
export function resized(vector: Float64Array, length: number): Float64Array {
  const result = new Float64Array(length);
  result.set(vector.subarray(0, length));
  return result;
}

/** The vector whose entry i is `entry(i)`. Several times faster than `Float64Array.from`. */
export function tabulate(length: number, entry: (index: number) => number): Float64Array {
  const result = new Float64Array(length);
  for (let i = 0; i < length; i++) result[i] = entry(i);
  return result;
}

/** `count` equally spaced numbers, both ends included exactly. */
export function linspace(from: number, to: number, count: number): Float64Array {
  const heap = backend().heap(count);
  backend().fillRamp(0, count, from, count > 1 ? (to - from) / (count - 1) : 0);
  return heap.slice(0, count).fill(to, -1);
}

/** 1, −1, 1, … */
export function alternatingSigns(length: number): Float64Array {
  const signs = new Float64Array(length).fill(1).fill(-1, 1, 2);
  for (let done = 2; done < length; done *= 2) signs.copyWithin(done, 0, done);
  return signs;
}

/** Entries from `first` on, wrapping round at the end. */
export function rotated(vector: Float64Array, first: number, length: number = vector.length): Float64Array {
  const result = new Float64Array(length);
  result.set(vector.subarray(first, first + length));
  result.set(
    vector.subarray(0, Math.max(0, first + length - vector.length)),
    Math.min(length, vector.length - first),
  );
  return result;
}

/** The first index of a rising vector whose entry is not below the target, or the length if there is none. */
export function lowerBound(points: Float64Array, target: number): number {
  let low = 0;
  let high = points.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (points[middle] < target) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The index of a rising vector's entry that is closest to the target. */
export function nearest(points: Float64Array, target: number): number {
  const above = Math.min(lowerBound(points, target), points.length - 1);
  return above > 0 && target - points[above - 1] < points[above] - target ? above - 1 : above;
}
