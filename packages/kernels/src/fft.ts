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

/** Transforms the vector at the start of the heap. Its real parts end up at 2 × size, and the imaginary ones after. */
function transformInHeap(heap: Float64Array, size: number): void {
  const { firstPass, butterflies } = backend();
  extendTwiddles(size);
  firstPass(0, 2 * size, size);
  heap.set(cosines.subarray(0, size));
  heap.set(sines.subarray(0, size), size);
  for (let half = 2; half < size; half *= 2) butterflies(2 * size, 3 * size, size, half, half, size + half);
}

function powerOfTwoFft(real: Float64Array, imaginary: Float64Array): void {
  const size = real.length;
  const heap = backend().heap(4 * size);
  heap.set(real);
  heap.set(imaginary, size);
  transformInHeap(heap, size);
  real.set(heap.subarray(2 * size, 3 * size));
  imaginary.set(heap.subarray(3 * size, 4 * size));
}

/** Past this size, the twiddles and scratch of one transform would take hundreds of megabytes. */
const LARGEST_AT_ONCE = 2 ** 20;

/** Bin `combs` × k + r is bin k of a shorter transform, of the signal turned by r bins and wrapped round. */
function spectrumByCombs(
  signal: Float64Array,
  size: number,
  margin: number,
  parts: readonly (keyof ComplexVector)[],
): Float64Array[] {
  const short = size / 8;
  const [combs, count, middle] = [size / short, size / 2 + margin + 1, Math.floor(signal.length / 2)];
  const results = parts.map(() => new Float64Array(margin + count));
  const late = signal.length % 2 === 0 ? Math.PI / size : 0;
  const heap = backend().heap(4 * short);
  for (let comb = 0; comb < combs; comb++) {
    heap.fill(0, 0, 2 * short);
    for (let n = 0; n < signal.length; n++) {
      const angle = (2 * Math.PI * comb * (n - middle)) / size;
      heap[(n - middle) & (short - 1)] += signal[n] * Math.cos(angle);
      heap[short + ((n - middle) & (short - 1))] -= signal[n] * Math.sin(angle);
    }
    transformInHeap(heap, short);
    parts.forEach((part, i) => {
      const [own, other, sign] = part === 'real' ? [2 * short, 3 * short, 1] : [3 * short, 2 * short, -1];
      for (let k = 0, bin = comb; bin < count; k++, bin += combs)
        results[i][margin + bin] =
          heap[own + k] * Math.cos(late * bin) + sign * heap[other + k] * Math.sin(late * bin);
    });
  }
  return results;
}

function spectrumAtOnce(
  signal: Float64Array,
  size: number,
  margin: number,
  parts: readonly (keyof ComplexVector)[],
): Float64Array[] {
  const heap = backend().heap(4 * size);
  const middle = Math.floor(signal.length / 2);
  const count = size / 2 + margin + 1;
  const half = size / 2;
  heap.fill(0, size, 2 * size);
  heap.set(signal.subarray(middle), size);
  heap.set(signal.subarray(0, middle), 2 * size - middle);
  // A real signal needs a transform of only half its size.
  backend().unzip(size, 0, half);
  extendTwiddles(size);
  transformInHeap(heap, half);
  heap.set(cosines.subarray(half, size));
  heap.set(sines.subarray(half, size), half);
  backend().untangle(size, 0, half, 2 * size, 3 * size, count);
  if (signal.length % 2 === 0) {
    // An even length has its middle half a sample before the one that was put at time 0.
    extendTwiddles(2 * size);
    heap.set(cosines.subarray(size, size + count));
    heap.set(sines.subarray(size, size + count), size);
    backend().turn(2 * size, 3 * size, 0, size, count);
  }
  return parts.map((part) => {
    const zero = (part === 'real' ? 2 : 3) * size;
    return heap.slice(zero - margin, zero + count);
  });
}

/**
 * The spectrum of a real signal about its middle, at the bins from −margin to size/2 + margin. The size is a
 * power of two. It returns only the parts that are asked for, in that order.
 */
export function centredSpectrum(
  signal: Float64Array,
  size: number,
  margin: number,
  parts: readonly (keyof ComplexVector)[],
): Float64Array[] {
  const spectra = (size > LARGEST_AT_ONCE ? spectrumByCombs : spectrumAtOnce)(signal, size, margin, parts);
  spectra.forEach((bins, i) => {
    for (let k = 1; k <= margin; k++)
      bins[margin - k] = parts[i] === 'real' ? bins[margin + k] : -bins[margin + k];
  });
  return spectra;
}

function complexZeros(size: number): ComplexVector {
  return { real: new Float64Array(size), imaginary: new Float64Array(size) };
}

/** target = left × right, entry by entry, over the first `count`. */
function multiplyComplex(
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
  multiplyComplex(product, signal, chirp, size);
  powerOfTwoFft(product.real, product.imaginary);
  powerOfTwoFft(kernel.real, kernel.imaginary);
  multiplyComplex(product, product, kernel, padded);
  powerOfTwoFft(product.imaginary, product.real);
  multiplyComplex(signal, product, chirp, size);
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
