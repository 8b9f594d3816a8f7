// The uniform grid on which a response is sampled, to be interpolated between. With 8 samples to a lobe, a
// polynomial through 16 of them is within 1e-12 of the outermost taps' share of the response, and far closer for
// the inner ones.
import { type ComplexVector, fft, nextPowerOfTwo, spreadUniform, STENCIL } from '@tapwright/kernels';
import { fillWaves } from './waves.ts';

const OVERSAMPLING = 8;

/** Samples kept beyond 0 and π, so that a stencil fits everywhere between. */
export const MARGIN: number = STENCIL / 2 + 1;

export interface Grid {
  /** Of the FFT, over the whole circle. */
  readonly size: number;
  readonly spacing: number;
  /** Sample i lies at (i − MARGIN) × spacing. */
  readonly count: number;
}

export function gridFor(length: number): Grid {
  const size = nextPowerOfTwo(Math.max(OVERSAMPLING * length, 64));
  return { size, spacing: (2 * Math.PI) / size, count: size / 2 + 2 * MARGIN + 1 };
}

let halfTurns: ComplexVector | undefined;

/** Multiplies samples by e^(−jω/2): an even length has its middle half a sample before a tap. */
function delayByHalf({ real, imaginary }: ComplexVector, { spacing, count }: Grid): void {
  if (halfTurns?.real.length !== count) {
    halfTurns = { real: new Float64Array(count), imaginary: new Float64Array(count) };
    fillWaves(spacing / 2, -MARGIN, halfTurns.real, halfTurns.imaginary);
  }
  const { real: cosines, imaginary: sines } = halfTurns;
  for (let i = 0; i < count; i++) {
    const turned = real[i] * cosines[i] + imaginary[i] * sines[i];
    imaginary[i] = imaginary[i] * cosines[i] - real[i] * sines[i];
    real[i] = turned;
  }
}

/** The response about the middle tap, on the grid. */
export function sampleResponse(taps: Float64Array, grid: Grid): ComplexVector {
  const { size, count } = grid;
  const middle = Math.floor(taps.length / 2);
  const parts = [new Float64Array(size), new Float64Array(size)];
  parts[0].set(taps.subarray(middle));
  parts[0].set(taps.subarray(0, middle), size - middle);
  fft(parts[0], parts[1]);
  // The samples below 0 are those at the end of the circle.
  const [real, imaginary] = parts.map((part) => {
    const negative = part.slice(size - MARGIN);
    part.copyWithin(MARGIN, 0, count - MARGIN).set(negative);
    return part.subarray(0, count);
  });
  if (taps.length % 2 === 0) delayByHalf({ real, imaginary }, grid);
  return { real, imaginary };
}

/**
 * Σ_q values[q] e^(−j frequencies[q] t) for the time t of each tap from the middle. It is the transpose of
 * sampling a response at those frequencies, and as fast.
 */
export function waveSums(frequencies: Float64Array, values: Float64Array, length: number): ComplexVector {
  const grid = gridFor(length);
  const { size, spacing, count } = grid;
  const samples = { real: spreadUniform(values, frequencies, 1 / spacing, MARGIN, count), imaginary: new Float64Array(count) };
  if (length % 2 === 0) delayByHalf(samples, grid);
  const parts = [samples.real, samples.imaginary].map((part) => {
    const wrapped = new Float64Array(size);
    wrapped.set(part.subarray(MARGIN));
    wrapped.set(part.subarray(0, MARGIN), size - MARGIN);
    return wrapped;
  });
  fft(parts[0], parts[1]);
  const middle = Math.floor(length / 2);
  const [real, imaginary] = parts.map((part) => {
    const sums = new Float64Array(length);
    sums.set(part.subarray(size - middle));
    sums.set(part.subarray(0, length - middle), middle);
    return sums;
  });
  return { real, imaginary };
}
