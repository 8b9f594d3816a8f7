// All that a cosine bank does to a signal follows from the sums
//
//     s_j[m] = 2M² (−1)^m Σ_{n ≡ j mod M} p[n] p[D + 2Mm − n],
//
// for M channels, prototype p and delay D. With θ = 2Mω, the transfer functions T_l are, up to a phase and their
// order, the mean over j of e^(−j2πlj/M) Σ_m s_j[m] e^(−jθm). Perfect reconstruction is s_j[m] = δ[m].
import { fft, type Matrix, rowOf, zeros } from '@tapwright/kernels';

export interface BankShape {
  readonly channels: number;
  readonly taps: number;
  readonly delay: number;
}

/** The lags m that have any products: `count` of them from `first`, which is at most 0. */
export function lagRange({ channels, taps, delay }: BankShape): { first: number; count: number } {
  const before = Math.floor(delay / (2 * channels));
  return { first: 0 - before, count: before + Math.floor((2 * taps - 2 - delay) / (2 * channels)) + 1 };
}

/** A lag's products are `factor` × p[n] p[total − n], for n from `from` to `to`. */
export function lagProducts(
  { channels, taps, delay }: BankShape,
  lag: number,
): { total: number; from: number; to: number; factor: number } {
  const total = delay + 2 * channels * lag;
  return {
    total,
    from: Math.max(0, total - taps + 1),
    to: Math.min(taps - 1, total),
    factor: (lag % 2 === 0 ? 2 : -2) * channels ** 2,
  };
}

/** s_j[m], with a row for each lag and a column for each phase j. */
export function lagSums(shape: BankShape, prototype: Float64Array): Matrix {
  const { channels } = shape;
  const { first, count } = lagRange(shape);
  const sums = zeros(count, channels);
  for (let row = 0; row < count; row++) {
    const { total, from, to, factor } = lagProducts(shape, first + row);
    const phases = rowOf(sums, row);
    for (
      let n = from, phase = from % channels;
      n <= to;
      n++, phase = phase + 1 === channels ? 0 : phase + 1
    ) {
      phases[phase] += factor * prototype[n] * prototype[total - n];
    }
  }
  return sums;
}

/**
 * The coefficients of T_l over the lags, a row for each l from 0 to M/2; the other l mirror these. Phases j and
 * D − j have the same sums, so turning T_l by πlD/M makes its coefficients real:
 * the mean over j of s_j[m] cos(πl(2j − D)/M).
 */
export function transferCoefficients({ channels, delay }: BankShape, sums: Matrix): Matrix {
  const result = zeros(Math.floor(channels / 2) + 1, sums.rows);
  for (let lag = 0; lag < sums.rows; lag++) {
    const [real, imaginary] = [rowOf(sums, lag).slice(), new Float64Array(channels)];
    fft(real, imaginary);
    for (let l = 0; l < result.rows; l++) {
      const turn = (Math.PI * ((l * delay) % (2 * channels))) / channels;
      result.data[l * sums.rows + lag] =
        (real[l] * Math.cos(turn) - imaginary[l] * Math.sin(turn)) / channels;
    }
  }
  return result;
}
