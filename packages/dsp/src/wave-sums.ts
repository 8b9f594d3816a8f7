import { type ComplexVector, fft, MARGIN, rotated, spreadUniform, times } from '@tapwright/kernels';
import { oversampledSize } from './spectrum.ts';
import { fillWaves } from './waves.ts';

/**
 * Σ_q values[q] e^(−j frequencies[q] t) for the time t of each tap from the middle. It is the transpose of
 * sampling a `Spectrum` at those frequencies, and as fast.
 */
export function waveSums(frequencies: Float64Array, values: Float64Array, length: number): ComplexVector {
  const size = oversampledSize(length);
  const samples = spreadUniform(values, frequencies, (2 * Math.PI) / size, size);
  // The times of an even length are whole numbers and a half.
  const [cosines, sines] = [new Float64Array(size).fill(1), new Float64Array(size)];
  if (length % 2 === 0) fillWaves(-Math.PI / size, -MARGIN, cosines, sines);
  const [real, imaginary] = [cosines, sines].map((wave) => rotated(times(samples, wave), MARGIN));
  fft(real, imaginary);
  const first = size - Math.floor(length / 2);
  return { real: rotated(real, first, length), imaginary: rotated(imaginary, first, length) };
}
