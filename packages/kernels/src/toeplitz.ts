import { fft, nextPowerOfTwo } from './fft.ts';
import { resized } from './vector.ts';

/** The product with the symmetric circulant that has these eigenvalues, or with its leading block for a shorter vector. */
export function circulant(eigenvalues: Float64Array): (vector: Float64Array) => Float64Array {
  const size = eigenvalues.length;
  return (vector) => {
    const [real, imaginary] = [resized(vector, size), new Float64Array(size)];
    fft(real, imaginary);
    for (let k = 0; k < size; k++) {
      real[k] *= eigenvalues[k] / size;
      imaginary[k] *= eigenvalues[k] / size;
    }
    fft(imaginary, real);
    return real.slice(0, vector.length);
  };
}

/** The product with the symmetric Toeplitz matrix that has this first column, in O(n log n). */
export function toeplitz(column: Float64Array): (vector: Float64Array) => Float64Array {
  const size = nextPowerOfTwo(2 * column.length - 1);
  const eigenvalues = resized(column, size);
  eigenvalues.set(column.slice(1).reverse(), size - column.length + 1);
  fft(eigenvalues, new Float64Array(size));
  return circulant(eigenvalues);
}
