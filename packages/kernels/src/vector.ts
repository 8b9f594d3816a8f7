export function dot(left: Float64Array, right: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < left.length; i++) sum += left[i] * right[i];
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
  let largest = 0;
  for (let i = 0; i < vector.length; i++) largest = Math.max(largest, Math.abs(vector[i]));
  return largest;
}

/** target += factor × source, over the source's length. Returns the target. */
export function addScaled(target: Float64Array, factor: number, source: Float64Array): Float64Array {
  for (let i = 0; i < source.length; i++) target[i] += factor * source[i];
  return target;
}

export function scaled(vector: Float64Array, factor: number): Float64Array {
  const result = new Float64Array(vector.length);
  for (let i = 0; i < vector.length; i++) result[i] = factor * vector[i];
  return result;
}

/** The product, entry by entry. */
export function times(left: Float64Array, right: Float64Array): Float64Array {
  const result = new Float64Array(left.length);
  for (let i = 0; i < left.length; i++) result[i] = left[i] * right[i];
  return result;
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
  return tabulate(count, (i) => (i === count - 1 ? to : from + ((to - from) * i) / (count - 1)));
}
