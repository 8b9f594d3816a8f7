import { backend } from './backend.ts';

export interface ComplexVector {
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

export function nextPowerOfTwo(least: number): number {
  let size = 1;
  while (size < least) size *= 2;
  return size;
}

/** Entry half + k is the cosine or sine of πk/half, for each power of two `half`: one table serves every size. */
let cosines = new Float64Array(0);
let sines = new Float64Array(0);

function extendTwiddles(size: number): void {
  if (size <= cosines.length) return;
  [cosines, sines] = [new Float64Array(size), new Float64Array(size)];
  const top = size / 2;
  for (let k = 0; k < top; k++) {
    cosines[top + k] = Math.cos((Math.PI * k) / top);
    sines[top + k] = Math.sin((Math.PI * k) / top);
  }
  for (let i = top - 1; i > 0; i--) {
    cosines[i] = cosines[2 * i];
    sines[i] = sines[2 * i];
  }
}

function powerOfTwoFft(real: Float64Array, imaginary: Float64Array): void {
  const { heap: reserve, butterflies } = backend();
  const size = real.length;
  const top = size / 2;
  const heap = reserve(4 * size);
  extendTwiddles(size);
  heap.set(cosines.subarray(0, size), 2 * size);
  heap.set(sines.subarray(0, size), 3 * size);
  // The first pass needs no twiddles, so it rides on the copy into bit-reversed order.
  for (let at = 0, reversed = 0; at < size; at += 2) {
    heap[at] = real[reversed] + real[reversed + top];
    heap[at + 1] = real[reversed] - real[reversed + top];
    heap[size + at] = imaginary[reversed] + imaginary[reversed + top];
    heap[size + at + 1] = imaginary[reversed] - imaginary[reversed + top];
    let bit = top >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed |= bit;
  }
  for (let half = 2; half < size; half *= 2)
    butterflies(0, size, size, half, 2 * size + half, 3 * size + half);
  real.set(heap.subarray(0, size));
  imaginary.set(heap.subarray(size, 2 * size));
}

function complexZeros(size: number): ComplexVector {
  return { real: new Float64Array(size), imaginary: new Float64Array(size) };
}

/** target = left × right, entry by entry, over the first `count`. */
function multiplyEntries(
  target: ComplexVector,
  left: ComplexVector,
  right: ComplexVector,
  count: number,
): void {
  for (let i = 0; i < count; i++) {
    const real = left.real[i] * right.real[i] - left.imaginary[i] * right.imaginary[i];
    target.imaginary[i] = left.real[i] * right.imaginary[i] + left.imaginary[i] * right.real[i];
    target.real[i] = real;
  }
}

/** Bluestein's identity nk = (n² + k² − (k − n)²)/2 turns a DFT of any size into a convolution. */
function chirpFft(signal: ComplexVector): void {
  const size = signal.real.length;
  const padded = nextPowerOfTwo(2 * size - 1);
  const [chirp, kernel, product] = [size, padded, padded].map(complexZeros);
  for (let n = 0; n < size; n++) {
    const angle = (Math.PI * ((n * n) % (2 * size))) / size;
    chirp.real[n] = Math.cos(angle);
    chirp.imaginary[n] = -Math.sin(angle);
    kernel.real[n] = kernel.real[(padded - n) % padded] = chirp.real[n] / padded;
    kernel.imaginary[n] = kernel.imaginary[(padded - n) % padded] = -chirp.imaginary[n] / padded;
  }
  multiplyEntries(product, signal, chirp, size);
  powerOfTwoFft(product.real, product.imaginary);
  powerOfTwoFft(kernel.real, kernel.imaginary);
  multiplyEntries(product, product, kernel, padded);
  powerOfTwoFft(product.imaginary, product.real);
  multiplyEntries(signal, product, chirp, size);
}

/** X[k] = Σ x[n] e^(−j2πnk/N), in place, for any N. Swapping the arguments gives N times the inverse. */
export function fft(real: Float64Array, imaginary: Float64Array): void {
  const size = real.length;
  if (imaginary.length !== size)
    throw new RangeError(`${size} real parts came with ${imaginary.length} imaginary ones.`);
  if (size < 2) return;
  if (size === nextPowerOfTwo(size)) powerOfTwoFft(real, imaginary);
  else chirpFft({ real, imaginary });
}
