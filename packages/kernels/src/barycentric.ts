// Polynomial interpolation by the first barycentric formula, p(x) = Σ_j w_j f_j Π_{k≠j} (x − x_k). Unlike the
// second it is backward stable far from the nodes too: Higham, "The numerical stability of barycentric Lagrange
// interpolation" (2004). Thousands of factors overflow a double, so exponents are carried apart.
import { backend } from './backend.ts';
import { maxAbs, scaled } from './vector.ts';
import type { Work } from './work.ts';

/** Distinct nodes, with their weights 1/Π_{k≠j} (x_j − x_k) as `weights` × 2^`exponent`. */
export interface Barycentric {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
  readonly exponent: number;
}

/** Pairs of a point and a node between yields. */
const BATCH = 1 << 24;

/** 2^k for k from −1074 to 1023, since `**` is slow. */
const POWERS: Float64Array = new Float64Array(2098);
for (let k = 0, power = Number.MIN_VALUE; k < POWERS.length; k++, power *= 2) POWERS[k] = power;
const powerOfTwo = (k: number): number => (k < -1074 ? 0 : k > 1023 ? Infinity : POWERS[(k + 1074) | 0]);

function* nodalSums(points: Float64Array, nodes: Float64Array, coefficients: Float64Array): Work<[Float64Array, Float64Array]> {
  const [mantissas, exponents] = [new Float64Array(points.length), new Float64Array(points.length)];
  const size = nodes.length;
  const batch = 4 * Math.ceil(Math.min(points.length, BATCH / size) / 4);
  for (let first = 0; first < points.length; first += batch) {
    const count = Math.min(batch, points.length - first);
    const heap = backend().heap(2 * size + 2 * batch);
    heap.set(points.subarray(first, first + count));
    heap.fill(0, count, batch);
    heap.set(nodes, 2 * batch);
    heap.set(coefficients, 2 * batch + size);
    backend().nodalSums(0, count, 2 * batch, 2 * batch + size, size, batch);
    mantissas.set(heap.subarray(0, count), first);
    exponents.set(heap.subarray(batch, batch + count), first);
    yield;
  }
  return [mantissas, exponents];
}

export function* barycentric(nodes: Float64Array): Work<Barycentric> {
  const [weights, exponents] = yield* nodalSums(nodes, nodes, new Float64Array(nodes.length).fill(1));
  let least = Infinity;
  for (let j = 0; j < nodes.length; j++) least = Math.min(least, exponents[j]);
  for (let j = 0; j < nodes.length; j++) weights[j] = powerOfTwo(least - exponents[j]) / weights[j];
  return { nodes, weights, exponent: -least };
}

/** The polynomial through these values at the nodes, evaluated at other points. */
export function* interpolateAt({ nodes, weights, exponent }: Barycentric, values: Float64Array, points: Float64Array): Work<Float64Array> {
  const size = maxAbs(values) || 1;
  const coefficients = scaled(values, 1 / size);
  for (let j = 0; j < nodes.length; j++) coefficients[j] *= weights[j];
  const [result, exponents] = yield* nodalSums(points, nodes, coefficients);
  for (let i = 0; i < points.length; i++) result[i] *= size * powerOfTwo(exponents[i] + exponent);
  return result;
}
