import { backend } from './backend.ts';

/** ∫ f is close to Σ weights[i] f(nodes[i]). */
export interface Quadrature {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

/**
 * Gauss–Legendre panels no wider than `width`, each exact to 1e-10 on a whole period of a sinusoid. The outer
 * quarter of a panel at each end gets one of its own, since functions that are small on an interval vary fastest there.
 */
export function quadrature(from: number, to: number, width: number): Quadrature {
  if (!(to > from)) return { nodes: new Float64Array(0), weights: new Float64Array(0) };
  const rim = Math.min(width, to - from) / 4;
  const panels = Math.ceil((to - from - 2 * rim) / width);
  const count = 8 * (panels + 2);
  const { heap: reserve, gaussPanels } = backend();
  const heap = reserve(2 * count);
  gaussPanels(0, count, from, from + rim, 1);
  gaussPanels(8, count, from + rim, to - rim, panels);
  gaussPanels(count - 8, count, to - rim, to, 1);
  const both = heap.slice(0, 2 * count);
  return { nodes: both.subarray(0, count), weights: both.subarray(count) };
}
