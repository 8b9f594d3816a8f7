// Polynomial interpolation by the first barycentric formula, p(x) = Σ_j w_j f_j Π_{k≠j} (x − x_k). Unlike the
// second it is backward stable far from the nodes too: Higham, "The numerical stability of barycentric Lagrange
// interpolation" (2004). Thousands of factors overflow a double, so exponents are carried apart.
import { backend } from './backend.ts';
import { times } from './vector.ts';
import type { Work } from './work.ts';

/** Distinct nodes, with their weights 1/Π_{k≠j} (x_j − x_k) as `weights` × 2^`exponent`. */
export interface Barycentric {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
  readonly exponent: number;
}

/** Pairs of a point and a node between yields. */
const BATCH = 1 << 24;

/** Passes each batch of sums to `take` while it is in the heap: mantissas at 0, and exponents at the address given. */
function* nodalSums(
  points: Float64Array,
  nodes: Float64Array,
  coefficients: Float64Array,
  take: (heap: Float64Array, first: number, count: number, exponents: number) => void,
): Work<void> {
  const size = nodes.length;
  const batch = 4 * Math.ceil(Math.min(points.length, BATCH / size) / 4);
  for (let first = 0; first < points.length; first += batch) {
    if (first > 0) yield;
    const count = Math.min(batch, points.length - first);
    const heap = backend().heap(2 * size + 2 * batch);
    heap.set(points.subarray(first, first + count));
    heap.fill(0, count, batch);
    heap.set(nodes, 2 * batch);
    heap.set(coefficients, 2 * batch + size);
    backend().nodalSums(0, count, 2 * batch, 2 * batch + size, size, batch);
    take(heap, first, count, batch);
  }
}

export function* barycentric(nodes: Float64Array): Work<Barycentric> {
  const size = nodes.length;
  const products = new Float64Array(2 * size);
  yield* nodalSums(nodes, nodes, new Float64Array(size).fill(1), (heap, first, count, exponents) => {
    products.set(heap.subarray(0, count), first);
    products.set(heap.subarray(exponents, exponents + count), size + first);
  });
  const heap = backend().heap(2 * size);
  heap.set(products);
  const least = backend().invertScaled(0, size, size);
  return { nodes, weights: heap.slice(0, size), exponent: -least };
}

/** The polynomial through these values at the nodes, evaluated at other points. */
export function* interpolateAt(
  { nodes, weights, exponent }: Barycentric,
  values: Float64Array,
  points: Float64Array,
): Work<Float64Array> {
  const result = new Float64Array(points.length);
  yield* nodalSums(points, nodes, times(values, weights), (heap, first, count, exponents) => {
    backend().applyExponents(0, exponents, count, exponent);
    result.set(heap.subarray(0, count), first);
  });
  return result;
}
