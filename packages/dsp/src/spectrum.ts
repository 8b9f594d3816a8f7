import { fft, maxAbs, nextPowerOfTwo, tabulate } from '@tapwright/kernels';
import { findMaxima, type Maxima } from './peaks.ts';
import { fillWaves } from './waves.ts';

// With 8 samples to a lobe, a polynomial through 16 of them is within 1e-12 of the outermost taps' share of the
// response, and far closer for the inner ones.
const OVERSAMPLING = 8;
const STENCIL = 16;
const MARGIN = STENCIL / 2 + 1;

/** The denominators of Lagrange's formula on the nodes 0 … STENCIL − 1, inverted. */
const LAGRANGE: Float64Array = tabulate(STENCIL, (i) => {
  let product = 1;
  for (let k = 0; k < STENCIL; k++) if (k !== i) product *= i - k;
  return 1 / product;
});
const partialProducts: Float64Array = new Float64Array(STENCIL);

// Lobes narrow towards the edge of a deep band, to a sixth of their width at 250 dB, and a peak may sit just
// inside any edge. So the first cells of a band get extra nodes, crowded towards the edge.
const EDGE_CELLS = 12;
const EDGE_NODES = 32;

function interpolate(samples: Float64Array, position: number): number {
  const first = Math.floor(position) - STENCIL / 2 + 1;
  const t = position - first;
  let product = 1;
  for (let i = 0; i < STENCIL; i++) {
    partialProducts[i] = product;
    product *= t - i;
  }
  let total = 0;
  product = 1;
  for (let i = STENCIL - 1; i >= 0; i--) {
    total += samples[first + i] * LAGRANGE[i] * partialProducts[i] * product;
    product *= t - i;
  }
  return total;
}

/**
 * A filter's frequency response about its middle tap, anywhere from 0 to π in constant time: one oversampled
 * FFT, then local interpolation. Frequencies are in radians.
 */
export class Spectrum {
  readonly #spacing: number;
  readonly #real: Float64Array;
  readonly #imaginary: Float64Array;
  /** The response is real, as that of symmetric taps is. */
  readonly #isReal: boolean;

  constructor(taps: Float64Array) {
    const { length } = taps;
    const size = nextPowerOfTwo(Math.max(OVERSAMPLING * length, 64));
    const middle = Math.floor(length / 2);
    const [real, imaginary] = [new Float64Array(size), new Float64Array(size)];
    real.set(taps.subarray(middle));
    real.set(taps.subarray(0, middle), size - middle);
    fft(real, imaginary);

    this.#spacing = (2 * Math.PI) / size;
    this.#isReal = taps.every((tap, n) => tap === taps[length - 1 - n]);
    this.#real = new Float64Array(size / 2 + 2 * MARGIN + 1);
    this.#imaginary = new Float64Array(this.#real.length);
    // An even length has its middle half a sample before the tap that the FFT saw at time 0.
    if (length % 2 === 0) fillWaves(this.#spacing / 2, -MARGIN, this.#real, this.#imaginary);
    else this.#real.fill(1);
    for (let i = 0; i < this.#real.length; i++) {
      const bin = (i - MARGIN) & (size - 1);
      const cosine = this.#real[i];
      const sine = this.#imaginary[i];
      this.#real[i] = real[bin] * cosine + imaginary[bin] * sine;
      this.#imaginary[i] = this.#isReal ? 0 : imaginary[bin] * cosine - real[bin] * sine;
    }
  }

  real(frequency: number): number {
    return interpolate(this.#real, MARGIN + frequency / this.#spacing);
  }

  imaginary(frequency: number): number {
    return this.#isReal ? 0 : interpolate(this.#imaginary, MARGIN + frequency / this.#spacing);
  }

  magnitude(frequency: number): number {
    const real = this.real(frequency);
    const imaginary = this.imaginary(frequency);
    return Math.sqrt(real * real + imaginary * imaginary);
  }

  /** Every local maximum of the magnitude from one frequency to another, both included. */
  peaks(from: number, to: number): Maxima {
    const { nodes, magnitudes } = this.#survey(from, to);
    return findMaxima((frequency) => this.magnitude(frequency), nodes, magnitudes);
  }

  largest(from: number, to: number): number {
    const { nodes, magnitudes } = this.#survey(from, to);
    // A lobe's best node is within a few percent of its top, so lower lobes cannot win.
    return maxAbs(
      findMaxima((frequency) => this.magnitude(frequency), nodes, magnitudes, 0.8 * maxAbs(magnitudes)).sizes,
    );
  }

  smallest(from: number, to: number): number {
    const { nodes, magnitudes } = this.#survey(from, to);
    const depths = findMaxima(
      (frequency) => -this.magnitude(frequency),
      nodes,
      magnitudes.map((size) => -size),
    );
    return depths.sizes.reduce((least, depth) => Math.min(least, -depth), Infinity);
  }

  /** Nodes that resolve every lobe of a band, and the magnitude at each. */
  #survey(from: number, to: number): { nodes: Float64Array; magnitudes: Float64Array } {
    if (to <= from)
      return { nodes: Float64Array.of(from), magnitudes: Float64Array.of(this.magnitude(from)) };
    const rim = Math.min(EDGE_CELLS * this.#spacing, (to - from) / 2);
    const first = Math.ceil((from + rim) / this.#spacing - 0.25);
    const count = Math.max(0, Math.floor((to - rim) / this.#spacing + 0.25) - first + 1);
    const inner = rim < EDGE_CELLS * this.#spacing ? 0 : count;
    const [nodes, magnitudes] = [
      new Float64Array(inner + 2 * EDGE_NODES),
      new Float64Array(inner + 2 * EDGE_NODES),
    ];
    for (let i = 0; i < inner; i++) {
      nodes[EDGE_NODES + i] = (first + i) * this.#spacing;
      magnitudes[EDGE_NODES + i] = Math.sqrt(
        this.#real[MARGIN + first + i] ** 2 + this.#imaginary[MARGIN + first + i] ** 2,
      );
    }
    for (let i = 0; i < EDGE_NODES; i++) {
      const [offset, mirror] = [rim * (i / EDGE_NODES) ** 2, nodes.length - 1 - i];
      magnitudes[i] = this.magnitude((nodes[i] = from + offset));
      magnitudes[mirror] = this.magnitude((nodes[mirror] = to - offset));
    }
    return { nodes, magnitudes };
  }
}
