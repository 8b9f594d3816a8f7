import {
  addScaled,
  centredSpectrum,
  type Height,
  interpolateUniform,
  MARGIN,
  type Maxima,
  maxAbs,
  nextPowerOfTwo,
  type Samples,
  scaled,
  uniformMaxima,
} from '@tapwright/kernels';
import { type Symmetry, symmetryOf } from './symmetry.ts';

const MAGNITUDE: Height = { ofSize: true, centre: 0, factor: 1 };

/**
 * The FFT size for a filter of this length. With 8 samples to a lobe, a polynomial through 16 of them is within
 * 1e-12 of the outermost taps' share of the response, and far closer for the inner ones.
 */
export function oversampledSize(length: number): number {
  return nextPowerOfTwo(Math.max(8 * length, 64));
}

/**
 * A filter's frequency response about its middle tap, anywhere from 0 to π in constant time: one oversampled
 * FFT, then local interpolation. Frequencies are in radians.
 */
export class Spectrum {
  readonly #symmetry?: Symmetry;
  /** Under linear phase one of the two parts is zero, and is left out. */
  readonly #samples: Samples;

  constructor(taps: Float64Array) {
    const size = oversampledSize(taps.length);
    this.#symmetry = symmetryOf(taps);
    const parts = centredSpectrum(
      taps,
      size,
      MARGIN,
      this.#symmetry ? [this.#symmetry === 'even' ? 'real' : 'imaginary'] : ['real', 'imaginary'],
    );
    this.#samples = { spacing: (2 * Math.PI) / size, parts };
  }

  real(frequencies: Float64Array): Float64Array {
    return this.#symmetry === 'odd' ? new Float64Array(frequencies.length) : this.amplitudes(frequencies);
  }

  imaginary(frequencies: Float64Array): Float64Array {
    if (this.#symmetry === 'even') return new Float64Array(frequencies.length);
    return interpolateUniform({ ...this.#samples, parts: this.#samples.parts.slice(-1) }, frequencies);
  }

  /** For linear phase: the real A of the response A or jA. */
  amplitudes(frequencies: Float64Array): Float64Array {
    return interpolateUniform(this.#samples, frequencies);
  }

  /** The magnitude, or another height of the response. */
  heights(frequencies: Float64Array, height: Height = MAGNITUDE): Float64Array {
    return interpolateUniform(this.#samples, frequencies, height);
  }

  /** Every local maximum of that from one frequency to another, both included. */
  peaks(from: number, to: number, height: Height = MAGNITUDE): Maxima {
    return uniformMaxima(this.#samples, from, to, height);
  }

  /**
   * The peaks of |Σ taps × (cos + sin)|, on one side of frequency 0. That is the real amplitude of the complex filter whose
   * real part is the taps' symmetric half, and whose imaginary part is their antisymmetric half.
   */
  sidebandPeaks(from: number, to: number): Maxima {
    const [{ spacing, parts }, sign] = [this.#samples, from < 0 ? -1 : 1];
    const mixed = parts.length > 1 ? addScaled(parts[0].slice(), -sign, parts[1]) : parts[0];
    const found = uniformMaxima(
      { spacing, parts: [mixed] },
      from < 0 ? -to : from,
      from < 0 ? -from : to,
      MAGNITUDE,
    );
    return from < 0 ? { points: scaled(found.points, -1).reverse(), sizes: found.sizes.reverse() } : found;
  }

  highest(from: number, to: number): [frequency: number, magnitude: number] {
    // A lobe's best sample is within a few percent of its top, so lower lobes cannot win.
    const { points, sizes } = uniformMaxima(this.#samples, from, to, MAGNITUDE, 0.8);
    const size = maxAbs(sizes);
    return [points[sizes.indexOf(size)], size];
  }

  largest(from: number, to: number): number {
    return this.highest(from, to)[1];
  }

  /** Every local minimum of the magnitude, negated. */
  dips(from: number, to: number): Maxima {
    return this.peaks(from, to, { ofSize: true, centre: 0, factor: -1 });
  }

  smallest(from: number, to: number): number {
    return this.dips(from, to).sizes.reduce((least, depth) => Math.min(least, -depth), Infinity);
  }
}
