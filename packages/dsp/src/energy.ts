import { integrate } from './quadrature.ts';
import { Spectrum } from './spectrum.ts';

/** ∫|H|² dω over a band. The closed form in the autocorrelation cancels to nothing below 1e-16; quadrature does not. */
export function bandEnergy(taps: Float64Array, from: number, to: number): number {
  const spectrum = new Spectrum(taps);
  return integrate((frequency) => spectrum.magnitude(frequency) ** 2, from, to, (2 * Math.PI) / taps.length);
}
