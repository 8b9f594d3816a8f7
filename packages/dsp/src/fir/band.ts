import { addScaled, type Height, type Maxima, scaled, times } from '@tapwright/kernels';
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

export function valuesAt(profile: Profile, frequencies: Float64Array): Float64Array {
  return typeof profile === 'number'
    ? new Float64Array(frequencies.length).fill(profile)
    : frequencies.map((frequency) => profile(frequency));
}

/** weight × (amplitude − gain). */
export function errorsOf(
  { gain, weight }: FilterBand,
  frequencies: Float64Array,
  amplitudes: Float64Array,
): Float64Array {
  if (typeof gain === 'number' && typeof weight === 'number') return scaled(amplitudes, weight, gain);
  return times(valuesAt(weight, frequencies), addScaled(amplitudes.slice(), -1, valuesAt(gain, frequencies)));
}

/** weight × |A − gain|, or with `ofSize` weight × ||A| − |gain||. */
export function errorHeight(gain: Profile, weight: Profile, ofSize: boolean): Height {
  if (typeof gain === 'number' && typeof weight === 'number')
    return { ofSize, centre: ofSize ? Math.abs(gain) : gain, factor: weight };
  return (frequencies, amplitudes) => {
    for (let i = 0; i < amplitudes.length; i++) {
      const wanted = valueAt(gain, frequencies[i]);
      amplitudes[i] =
        valueAt(weight, frequencies[i]) *
        Math.abs(ofSize ? Math.abs(amplitudes[i]) - Math.abs(wanted) : amplitudes[i] - wanted);
    }
  };
}

/** The local maxima of weight × |amplitude − gain|. */
export function errorPeaks(spectrum: Spectrum, { from, to, gain, weight }: FilterBand): Maxima {
  return spectrum.peaks(from, to, errorHeight(gain, weight, false));
}
