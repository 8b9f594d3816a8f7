import { concatenate, maxAbs } from '@tapwright/kernels';
import type { Spectrum } from '../spectrum.ts';
import { errorPeaks, type FilterBand, errorsOf } from './band.ts';

function alternations(errors: Float64Array, level: number): number {
  let [count, sign] = [0, 0];
  for (let i = 0; i < errors.length; i++) {
    if (Math.abs(errors[i]) < level || Math.sign(errors[i]) === sign) continue;
    sign = Math.sign(errors[i]);
    count++;
  }
  return count;
}

/**
 * How far a linear-phase filter's weighted error can be above the least possible, as a fraction of it. By de la
 * Vallée Poussin's theorem, an error that alternates at one more point than there are free taps is, at the lowest
 * of those points, no larger than the optimum. 1 means that nothing is proved.
 */
export function optimalityGap(spectrum: Spectrum, bands: readonly FilterBand[], free: number): number {
  const errors = concatenate(
    bands.map((band) => {
      const { points } = errorPeaks(spectrum, band);
      return errorsOf(band, points, spectrum.amplitudes(points));
    }),
  );
  const highest = maxAbs(errors);
  if (highest === 0) return 0;
  const levels = errors.map(Math.abs).sort();
  // Near the optimum the highest peaks alternate, so the level that just admits enough of them is tried first.
  let [proved, low, high] = [0, 0, levels.length - 1 - free];
  for (let middle = high; low <= high; middle = (low + high) >> 1) {
    if (alternations(errors, levels[middle]) > free) [proved, low] = [levels[middle], middle + 1];
    else high = middle - 1;
  }
  return 1 - proved / highest;
}
