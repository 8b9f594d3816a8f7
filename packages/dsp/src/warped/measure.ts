import {
  dot,
  fft,
  linspace,
  maxAbs,
  nextPowerOfTwo,
  resized,
  rowOf,
  sum,
  tabulate,
} from '@tapwright/kernels';
import { toDecibels } from '../decibels.ts';
import { Spectrum } from '../spectrum.ts';
import { advanceChain, modulationOf, ringingOf, signedPrototype, type WarpedBank } from './warp.ts';

export interface WarpedFigures {
  /** Peak to peak, of the response with all its alias terms added. */
  readonly rippleDb: number;
  /** The largest single alias term of any channel, over the mean of that response. */
  readonly aliasing: number;
  /** That mean. */
  readonly gain: number;
  /** The channels' samples for each sample of the signal. */
  readonly oversampling: number;
}

/** Points to each lobe of a channel's response, at which the alias terms are compared. */
const POINTS_PER_LOBE = 32;

/** Each channel's analysis filter, and then each one's synthesis filter, as impulse responses. */
function impulseResponses(bank: WarpedBank): Float64Array[][] {
  const [signed, { length: channels }] = [signedPrototype(bank), bank.decimation];
  const length = ringingOf(signed.length - 1, bank.warp);
  const modulations = [modulationOf(bank, 1), modulationOf(bank, -1)];
  const responses = modulations.map(() => bank.decimation.map(() => new Float64Array(length)));
  const [state, sums] = [new Float64Array(signed.length), new Float64Array(2 * channels)];
  for (let time = 0; time < length; time++) {
    advanceChain(state, bank.warp, Number(time === 0));
    sums.fill(0);
    state.forEach((value, n) => (sums[n % sums.length] += signed[n] * value));
    responses.forEach((side, i) =>
      side.forEach((taps, k) => (taps[time] = dot(rowOf(modulations[i], k), sums))),
    );
  }
  return responses;
}

/** The largest alias term at each of some evenly spaced frequencies from 0 to π. */
function aliasEnvelope(analysis: Float64Array, synthesis: Float64Array, factor: number): Float64Array {
  const step = 2 * Math.ceil((POINTS_PER_LOBE * analysis.length) / (2 * factor));
  const size = step * factor;
  const frequencies = linspace(0, Math.PI, size / 2 + 1);
  const [from, to] = [analysis, synthesis].map((taps) => new Spectrum(taps).heights(frequencies));
  const largest = new Float64Array(to.length);
  for (let shift = step; shift < size; shift += step) {
    for (let bin = 0; bin < to.length; bin++) {
      const image = (bin + shift) % size;
      largest[bin] = Math.max(largest[bin], to[bin] * from[Math.min(image, size - image)]);
    }
  }
  return largest;
}

export interface WarpedResponses {
  /** Impulse responses: each channel's analysis filter, and the whole bank with its alias terms. */
  readonly analysis: readonly Float64Array[];
  readonly whole: Float64Array;
  readonly gain: number;
  aliasesOf(channel: number): Float64Array;
}

export function warpedResponses(bank: WarpedBank): WarpedResponses {
  const { decimation } = bank;
  const [analysis, synthesis] = impulseResponses(bank);
  // A filter's response and all its images add up to that of its every S-th tap, times S.
  const size = nextPowerOfTwo(2 * analysis[0].length);
  const [real, imaginary] = [new Float64Array(size), new Float64Array(size)];
  decimation.forEach((factor, k) => {
    const kept = analysis[k].map((tap, n) => (n % factor === 0 ? (factor * tap) / size : 0));
    const [[a, b], [c, d]] = [kept, synthesis[k]].map((taps) => {
      const parts = [resized(taps, size), new Float64Array(size)] as const;
      fft(...parts);
      return parts;
    });
    for (let bin = 0; bin < size; bin++) {
      real[bin] += a[bin] * c[bin] - b[bin] * d[bin];
      imaginary[bin] += a[bin] * d[bin] + b[bin] * c[bin];
    }
  });
  const gain = sum(tabulate(size, (bin) => Math.hypot(real[bin], imaginary[bin])));
  fft(imaginary, real);
  return {
    analysis,
    whole: real,
    gain,
    aliasesOf: (k) => aliasEnvelope(analysis[k], synthesis[k], decimation[k]),
  };
}

export function measureWarpedBank(bank: WarpedBank): WarpedFigures {
  const [{ decimation }, { whole, gain, aliasesOf }] = [bank, warpedResponses(bank)];
  const spectrum = new Spectrum(whole);
  return {
    rippleDb: toDecibels(spectrum.largest(0, Math.PI) / spectrum.smallest(0, Math.PI)),
    aliasing: Math.max(...decimation.map((_, k) => maxAbs(aliasesOf(k)))) / gain,
    gain,
    oversampling: decimation.reduce((total, factor) => total + 1 / factor, 0),
  };
}
