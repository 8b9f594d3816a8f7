import { tabulate } from '@tapwright/kernels';

function besselI0(x: number): number {
  let total = 1;
  for (let k = 1, term = 1; term > 1e-17 * total; k++) {
    term *= (x / (2 * k)) ** 2;
    total += term;
  }
  return total;
}

/** From −1 at the first tap to 1 at the last. */
function positionOf(tap: number, length: number): number {
  return length > 1 ? (2 * tap - length + 1) / (length - 1) : 0;
}

export function kaiserWindow(length: number, beta: number): Float64Array {
  const peak = besselI0(beta);
  return tabulate(length, (n) => besselI0(beta * Math.sqrt(1 - positionOf(n, length) ** 2)) / peak);
}

/** Kaiser's decibels for each tap and each radian of transition. */
export const KAISER_SLOPE = 2.285;

/** Kaiser's fit of the β that gives a windowed lowpass this attenuation. */
export function kaiserBeta(attenuationDb: number): number {
  if (attenuationDb > 50) return 0.1102 * (attenuationDb - 8.7);
  return attenuationDb > 21 ? 0.5842 * (attenuationDb - 21) ** 0.4 + 0.07886 * (attenuationDb - 21) : 0;
}

/** The ideal lowpass with this cutoff, in radians, under the window. */
export function windowedLowpass(window: Float64Array, cutoff: number): Float64Array {
  return tabulate(window.length, (n) => {
    const time = n - (window.length - 1) / 2;
    return (window[n] * (time === 0 ? cutoff : Math.sin(cutoff * time) / time)) / Math.PI;
  });
}

function cosineSum(...terms: readonly number[]): (position: number) => number {
  return (position) => terms.reduce((sum, term, k) => sum + term * Math.cos(Math.PI * k * position), 0);
}

/** The classic windows, for a position from −1 to 1: Harris, "On the use of windows for harmonic analysis" (1978). */
const SHAPES = {
  rectangular: cosineSum(1),
  bartlett: (position: number): number => 1 - Math.abs(position),
  hann: cosineSum(0.5, 0.5),
  hamming: cosineSum(0.54, 0.46),
  blackman: cosineSum(0.42, 0.5, 0.08),
  'blackman-harris': cosineSum(0.35875, 0.48829, 0.14128, 0.01168),
} as const;

export type FixedWindow = keyof typeof SHAPES;
export const fixedWindowNames = Object.keys(SHAPES) as FixedWindow[];

/** In its symmetric form: both ends are samples. */
export function fixedWindow(name: FixedWindow, length: number): Float64Array {
  return tabulate(length, (n) => SHAPES[name](positionOf(n, length)));
}

/** A blend of γ parts of Parzen's window and 1 − γ of cos⁶. Its side lobes fall by 24 dB an octave. */
export function parzenCos6Window(length: number, gamma: number): Float64Array {
  return tabulate(length, (n) => {
    const distance = Math.abs(positionOf(n, length));
    const parzen = distance < 0.5 ? 1 - 6 * distance ** 2 * (1 - distance) : 2 * (1 - distance) ** 3;
    return gamma * parzen + (1 - gamma) * Math.cos((Math.PI * distance) / 2) ** 6;
  });
}

/** The attenuations, in decibels, over which `parzenCos6Gamma` holds. */
export const parzenCos6Range: readonly [least: number, most: number] = [30.32, 68.69];

/** The fit of the γ that gives a windowed lowpass this attenuation, from Jain, Saxena and Saxena (2006), equation 5. */
export function parzenCos6Gamma(attenuationDb: number): number {
  const [constant, linear, square] =
    attenuationDb <= 51.25 ? [8.15414, -0.236709, 0.00218617] : [21.3669, -0.605789, 0.00434808];
  return constant + linear * attenuationDb + square * attenuationDb ** 2;
}
