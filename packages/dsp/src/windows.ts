import { tabulate } from '@tapwright/kernels';

function besselI0(x: number): number {
  let total = 1;
  for (let k = 1, term = 1; term > 1e-17 * total; k++) {
    term *= (x / (2 * k)) ** 2;
    total += term;
  }
  return total;
}

export function kaiserWindow(length: number, beta: number): Float64Array {
  const peak = besselI0(beta);
  const position = (n: number): number => (length > 1 ? (2 * n - length + 1) / (length - 1) : 0);
  return tabulate(length, (n) => besselI0(beta * Math.sqrt(1 - position(n) ** 2)) / peak);
}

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
