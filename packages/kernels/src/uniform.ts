// Local polynomial interpolation of equally spaced samples, and its transpose. A point x lies at the index
// x × scale + offset, which must be at least half a stencil from both ends.
import { backend } from './backend.ts';
import { fillStencil, LAGRANGE, STENCIL } from './stencil.ts';

export function interpolateUniform(samples: Float64Array, points: Float64Array, scale: number, offset: number): Float64Array {
  const count = points.length;
  if (count === 0) return new Float64Array(0);
  // Only the samples that the points can reach are copied.
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < count; i++) {
    if (!(points[i] >= low)) low = points[i];
    if (points[i] > high) high = points[i];
  }
  const first = Math.floor(low * scale + offset) - STENCIL / 2 + 1;
  const end = Math.floor(high * scale + offset) + STENCIL / 2 + 1;
  if (!(first >= 0 && end <= samples.length)) throw new RangeError(`Points from ${low} to ${high} lie outside the samples.`);
  const start = 3 * STENCIL + count;
  const heap = backend().heap(start + end - first);
  heap.set(LAGRANGE);
  heap.set(points, 3 * STENCIL);
  heap.set(samples.subarray(first, end), start);
  backend().interpolateUniform(start - first, 3 * STENCIL, count, scale, offset, 0, STENCIL);
  return heap.slice(3 * STENCIL, start);
}

/** `length` samples, to which each value adds itself times its point's interpolation weights. */
export function spreadUniform(values: Float64Array, points: Float64Array, scale: number, offset: number, length: number): Float64Array {
  const [samples, weights] = [new Float64Array(length), new Float64Array(STENCIL)];
  for (let i = 0; i < points.length; i++) {
    const first = fillStencil(points[i] * scale + offset, weights);
    for (let k = 0; k < STENCIL; k++) samples[first + k] += values[i] * weights[k];
  }
  return samples;
}
