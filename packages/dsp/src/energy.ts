import { dot, type Quadrature, quadrature, times } from '@tapwright/kernels';
import { Spectrum } from './spectrum.ts';

/** The rule for the square of a response of this length. */
export function energyQuadrature(from: number, to: number, length: number): Quadrature {
  return quadrature(from, to, (2 * Math.PI) / length);
}

/** ∫|H|² dω over a band. The closed form in the autocorrelation cancels to nothing below 1e-16; quadrature does not. */
export function bandEnergy(taps: Float64Array, from: number, to: number): number {
  const { nodes, weights } = energyQuadrature(from, to, taps.length);
  const magnitudes = new Spectrum(taps).heights(nodes);
  return dot(times(weights, magnitudes), magnitudes);
}
