import { linspace, tabulate } from '@tapwright/kernels';
import { Spectrum } from '../spectrum.ts';

/** In samples. It means nothing where the response is zero. */
export function groupDelays(taps: Float64Array, frequencies: Float64Array): Float64Array {
  const [plain, ramped] = [taps, taps.map((tap, n) => n * tap)].map((each) => new Spectrum(each));
  const [a, b] = [plain.real(frequencies), plain.imaginary(frequencies)];
  const [c, d] = [ramped.real(frequencies), ramped.imaginary(frequencies)];
  return tabulate(frequencies.length, (i) => (a[i] * c[i] + b[i] * d[i]) / (a[i] ** 2 + b[i] ** 2));
}

/** The furthest that the group delay strays from `delay` over a band, at 32 points to each of its ripples. */
export function groupDelayError(taps: Float64Array, delay: number, from: number, to: number): number {
  const frequencies = linspace(from, to, 2 + Math.ceil((16 * taps.length * (to - from)) / Math.PI));
  return groupDelays(taps, frequencies).reduce((most, each) => Math.max(most, Math.abs(each - delay)), 0);
}
