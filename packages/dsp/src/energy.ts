import { dot, linspace, type Quadrature, quadrature, times } from '@tapwright/kernels';
import { Spectrum } from './spectrum.ts';

/** A longer filter's band is integrated in pieces, to save memory. */
const LONGEST_AT_ONCE = 65_536;

/** The rule for the square of a response of this length. */
export function energyQuadrature(from: number, to: number, length: number): Quadrature {
  return quadrature(from, to, (2 * Math.PI) / length);
}

/** ∫|H|² dω over a band. The closed form in the autocorrelation cancels to nothing below 1e-16; quadrature does not. */
export function bandEnergy(
  taps: Float64Array,
  from: number,
  to: number,
  spectrum: Spectrum = new Spectrum(taps),
): number {
  const pieces = Math.ceil(taps.length / LONGEST_AT_ONCE);
  const edges = linspace(from, to, pieces + 1);
  let energy = 0;
  for (let i = 0; i < pieces; i++) {
    const { nodes, weights } = energyQuadrature(edges[i], edges[i + 1], taps.length);
    const magnitudes = spectrum.heights(nodes);
    energy += dot(times(weights, magnitudes), magnitudes);
  }
  return energy;
}
