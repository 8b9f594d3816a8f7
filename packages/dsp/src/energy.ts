import { dot } from '@tapwright/kernels';
import { energyQuadrature } from './quadrature.ts';
import { Spectrum } from './spectrum.ts';

/** ∫|H|² dω over a band. The closed form in the autocorrelation cancels to nothing below 1e-16; quadrature does not. */
export function bandEnergy(taps: Float64Array, from: number, to: number): number {
  const { nodes, weights } = energyQuadrature(from, to, taps.length);
  return dot(weights, new Spectrum(taps).magnitudes(nodes).map((size) => size * size));
}
