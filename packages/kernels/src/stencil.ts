/** The samples that one interpolated value draws on. The SIMD kernel is written for this number. */
export const STENCIL = 16;

/** The denominators of Lagrange's formula on the nodes 0 … STENCIL − 1, inverted. */
export const LAGRANGE: Float64Array = new Float64Array(STENCIL).map((_, i) => {
  let product = 1;
  for (let k = 0; k < STENCIL; k++) if (k !== i) product *= i - k;
  return 1 / product;
});

/** Writes the weights of those of `length` samples that lie around a fractional index, and returns the index of the first. */
export function fillStencil(position: number, length: number, weights: Float64Array): number {
  const first = Math.max(0, Math.min(length - STENCIL, (position | 0) - STENCIL / 2 + 1));
  const distance = position - first;
  for (let i = 0, product = 1; i < STENCIL; product *= distance - i++) weights[i] = product * LAGRANGE[i];
  for (let i = STENCIL - 1, product = 1; i >= 0; product *= distance - i--) weights[i] *= product;
  return first;
}
