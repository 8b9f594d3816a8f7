// A filter built from subfilters. Its response, its gradient and its cost all follow from this one description.
import { addScaled, maxAbs, scaled } from '@tapwright/kernels';
import { countMultipliers } from '../fir/multipliers.ts';
import { symmetryOf } from '../symmetry.ts';

/** A subfilter with `stretch` − 1 zeros between its taps, a delay in samples, or other nodes combined. */
export type NetworkNode =
  | { readonly filter: string; readonly stretch: number }
  | { readonly delay: number }
  | { readonly negate: NetworkNode }
  | { readonly cascade: readonly NetworkNode[] }
  | { readonly sum: readonly NetworkNode[] };

export interface Subfilters {
  /** Taps by name. */
  readonly filters: Readonly<Record<string, Float64Array>>;
  readonly network: NetworkNode;
}

/** Convolves with stretched taps, at no cost for the zeros between them. */
function filtered(signal: Float64Array, taps: Float64Array, stretch: number): Float64Array {
  const output = new Float64Array(signal.length + (taps.length - 1) * stretch);
  taps.forEach((tap, n) => tap !== 0 && addScaled(output.subarray(n * stretch), tap, signal));
  return output;
}

function through(node: NetworkNode, filters: Subfilters['filters'], signal: Float64Array): Float64Array {
  if ('filter' in node) return filtered(signal, filters[node.filter], node.stretch);
  if ('delay' in node) return filtered(signal, Float64Array.of(0, 1), node.delay);
  if ('negate' in node) return scaled(through(node.negate, filters, signal), -1);
  // Masks come last and are short. Taking them first keeps the signal short for most of the way.
  if ('cascade' in node)
    return node.cascade.reduceRight((input, part) => through(part, filters, input), signal);
  const parts = node.sum.map((part) => through(part, filters, signal));
  const length = Math.max(...parts.map((part) => part.length));
  return parts.reduce((total, part) => addScaled(total, 1, part), new Float64Array(length));
}

/** The impulse response. One that is symmetric but for round-off is made exactly so. */
export function expand({ network, filters }: Subfilters): Float64Array {
  const taps = through(network, filters, Float64Array.of(1));
  const mirrored = taps.toReversed();
  const isSymmetric = maxAbs(addScaled(scaled(mirrored, -1), 1, taps)) <= 1e-14 * maxAbs(taps);
  return isSymmetric ? scaled(addScaled(mirrored, 1, taps), 0.5) : taps;
}

/** The length of the impulse response, less one. */
export function orderOf({ network: node, filters }: Subfilters): number {
  if ('filter' in node) return (filters[node.filter].length - 1) * node.stretch;
  if ('delay' in node) return node.delay;
  const parts = 'negate' in node ? [node.negate] : 'cascade' in node ? node.cascade : node.sum;
  return parts
    .map((network) => orderOf({ network, filters }))
    .reduce((a, b) => ('cascade' in node ? a + b : Math.max(a, b)));
}

/** A subfilter that stands in several places filters the same signal in each, so it counts once. */
export function multipliersOf({ filters }: Subfilters): number {
  return Object.values(filters).reduce((total, taps) => total + countMultipliers(taps), 0);
}

/** The same, if no tap were zero or a power of two. */
export function countCoefficients({ filters }: Subfilters): number {
  const count = (taps: Float64Array): number => (symmetryOf(taps) ? Math.ceil(taps.length / 2) : taps.length);
  return Object.values(filters).reduce((total, taps) => total + count(taps), 0);
}

/** One path through a network: the whole response is the sum of these products. */
export interface Path {
  readonly sign: number;
  readonly delay: number;
  readonly filters: readonly { readonly filter: string; readonly stretch: number }[];
}

export function pathsOf(node: NetworkNode): Path[] {
  if ('filter' in node) return [{ sign: 1, delay: 0, filters: [node] }];
  if ('delay' in node) return [{ sign: 1, delay: node.delay, filters: [] }];
  if ('negate' in node) return pathsOf(node.negate).map((path) => ({ ...path, sign: -path.sign }));
  if ('sum' in node) return node.sum.flatMap(pathsOf);
  return node.cascade.map(pathsOf).reduce((before, after) =>
    before.flatMap((first) =>
      after.map((second) => ({
        sign: first.sign * second.sign,
        delay: first.delay + second.delay,
        filters: [...first.filters, ...second.filters],
      })),
    ),
  );
}
