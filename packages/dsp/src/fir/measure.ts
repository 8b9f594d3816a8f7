import { maxAbs } from '@tapwright/kernels';
import { toDecibels } from '../decibels.ts';
import { energyQuadrature } from '../quadrature.ts';
import type { Spectrum } from '../spectrum.ts';
import { errorPeaks, type FilterBand, type Profile, valueAt } from './band.ts';

/** Errors here are of the magnitude: |A| − |gain|. */
export interface BandFigures {
  /** The largest weight × |error|. */
  readonly error: number;
  /** ∫ weight × error² dω, and the same without the weight. */
  readonly energy: number;
  readonly plainEnergy: number;
}

export function rippleToDecibels(deviation: number): number {
  // From a deviation of 1 the formula has no value. The cap keeps the figure finite.
  const capped = Math.min(deviation, 1 - 1e-12);
  return toDecibels((1 + capped) / (1 - capped));
}

/** The largest relative error that has this ripple. */
export function rippleFromDecibels(rippleDb: number): number {
  return Math.tanh((rippleDb * Math.LN10) / 40);
}

/** The largest weight × ||A| − |gain||. */
export function largestError(spectrum: Spectrum, band: FilterBand, weight: Profile = band.weight): number {
  const { from, to, gain } = band;
  if (weight === 0) return 0;
  if (gain === 0) return maxAbs(errorPeaks(spectrum, { ...band, weight }).sizes);
  const { sizes } = spectrum.deviationPeaks(from, to, (frequencies, amplitudes) => {
    for (let i = 0; i < amplitudes.length; i++) {
      amplitudes[i] = valueAt(weight, frequencies[i]) * Math.abs(Math.abs(amplitudes[i]) - Math.abs(valueAt(gain, frequencies[i])));
    }
    return amplitudes;
  });
  return maxAbs(sizes);
}

/** `length` is that of the linear-phase filter whose spectrum this is. */
export function measureBand(spectrum: Spectrum, length: number, band: FilterBand): BandFigures {
  const { nodes, weights } = energyQuadrature(band.from, band.to, length);
  const amplitudes = spectrum.amplitudes(nodes);
  let [energy, plainEnergy] = [0, 0];
  for (let i = 0; i < nodes.length; i++) {
    const error = Math.abs(amplitudes[i]) - Math.abs(valueAt(band.gain, nodes[i]));
    plainEnergy += weights[i] * error * error;
    energy += weights[i] * error * error * valueAt(band.weight, nodes[i]);
  }
  return { error: largestError(spectrum, band), energy, plainEnergy };
}
