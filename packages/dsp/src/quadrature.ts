// The eight-point Gauss–Legendre rule, which is exact to 1e-10 on a whole period of a sinusoid.
const NODES: readonly number[] = [0.1834346424956498, 0.525532409916329, 0.7966664774136267, 0.9602898564975363];
const WEIGHTS: readonly number[] = [0.362683783378362, 0.3137066458778873, 0.2223810344533745, 0.1012285362903763];

/** ∫ f is close to Σ weights[i] f(nodes[i]). */
export interface Quadrature {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

/** A rule on panels no wider than `width`. The outer two are split, since lobes narrow towards a band's edge. */
export function quadrature(from: number, to: number, width: number): Quadrature {
  const whole = Math.max(1, Math.ceil((to - from) / width));
  const panels = to > from ? whole + 2 : 0;
  const knot = (i: number): number => from + ((to - from) * (i < 2 ? i / 4 : i > whole ? whole - (panels - i) / 4 : i - 1)) / whole;
  const [nodes, weights] = [new Float64Array(8 * panels), new Float64Array(8 * panels)];
  for (let panel = 0, left = from; panel < panels; panel++) {
    const half = (knot(panel + 1) - left) / 2;
    for (let i = 0; i < 4; i++) {
      nodes[8 * panel + 3 - i] = left + half - half * NODES[i];
      nodes[8 * panel + 4 + i] = left + half + half * NODES[i];
      weights[8 * panel + 3 - i] = weights[8 * panel + 4 + i] = half * WEIGHTS[i];
    }
    left = knot(panel + 1);
  }
  return { nodes, weights };
}

/** The rule for the square of a response of this length. */
export function energyQuadrature(from: number, to: number, length: number): Quadrature {
  return quadrature(from, to, (2 * Math.PI) / length);
}
