import type { Maxima } from '../peaks.ts';
import type { Spectrum } from '../spectrum.ts';

/** A value over a band: a constant, or a function of the frequency in radians. */
export type Profile = number | ((frequency: number) => number);

/** A stretch of frequencies in radians, the amplitude wanted there, and how much an error counts. */
export interface FilterBand {
  readonly from: number;
  readonly to: number;
  readonly gain: Profile;
  readonly weight: Profile;
}

export function valueAt(profile: Profile, frequency: number): number {
  return typeof profile === 'number' ? profile : profile(frequency);
}

/** Turns amplitudes into weight × (amplitude − gain), in place. */
export function toErrors({ gain, weight }: FilterBand, frequencies: Float64Array, amplitudes: Float64Array): Float64Array {
  for (let i = 0; i < amplitudes.length; i++) {
    amplitudes[i] = valueAt(weight, frequencies[i]) * (amplitudes[i] - valueAt(gain, frequencies[i]));
  }
  return amplitudes;
}

/** The local maxima of weight × |amplitude − gain|. */
export function errorPeaks(spectrum: Spectrum, band: FilterBand): Maxima {
  const { from, to, gain, weight } = band;
  return spectrum.deviationPeaks(from, to, (frequencies, amplitudes) => {
    if (typeof gain !== 'number' || typeof weight !== 'number') return toErrors(band, frequencies, amplitudes).map(Math.abs);
    for (let i = 0; i < amplitudes.length; i++) amplitudes[i] = weight * Math.abs(amplitudes[i] - gain);
    return amplitudes;
  });
}
