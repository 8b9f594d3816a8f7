import { interpolateUniform, maxAbs, scaled } from '@tapwright/kernels';
import { type Grid, gridFor, MARGIN, sampleResponse } from './oversampling.ts';
import { findMaxima, type Heights, type Maxima } from './peaks.ts';
import { symmetryOf } from './symmetry.ts';

// Lobes narrow towards the edge of a deep band, to a sixth of their width at 250 dB, and a peak may sit just
// inside any edge. So the first cells of a band get extra nodes, crowded towards the edge.
const EDGE_CELLS = 12;
const EDGE_NODES = 32;

/** Turns the amplitudes at some frequencies into the heights whose peaks are wanted, in place. */
export type Deviation = (frequencies: Float64Array, amplitudes: Float64Array) => Float64Array;

function lengths(first: Float64Array, second?: Float64Array): Float64Array {
  if (second) for (let i = 0; i < first.length; i++) first[i] = Math.sqrt(first[i] * first[i] + second[i] * second[i]);
  else for (let i = 0; i < first.length; i++) first[i] = Math.abs(first[i]);
  return first;
}

/**
 * A filter's frequency response about its middle tap, anywhere from 0 to π in constant time: one oversampled
 * FFT, then local interpolation. Frequencies are in radians.
 */
export class Spectrum {
  readonly #grid: Grid;
  /** Under linear phase one of the two is zero, and is left out. */
  readonly #real?: Float64Array;
  readonly #imaginary?: Float64Array;

  constructor(taps: Float64Array) {
    this.#grid = gridFor(taps.length);
    const { real, imaginary } = sampleResponse(taps, this.#grid);
    const symmetry = symmetryOf(taps);
    if (symmetry !== 'odd') this.#real = real;
    if (symmetry !== 'even') this.#imaginary = imaginary;
  }

  real(frequencies: Float64Array): Float64Array {
    return this.#interpolate(this.#real, frequencies);
  }

  imaginary(frequencies: Float64Array): Float64Array {
    return this.#interpolate(this.#imaginary, frequencies);
  }

  /** For linear phase: the real A of the response A or jA. */
  amplitudes(frequencies: Float64Array): Float64Array {
    return this.#interpolate(this.#real ?? this.#imaginary, frequencies);
  }

  magnitudes(frequencies: Float64Array): Float64Array {
    return lengths(this.amplitudes(frequencies), this.#real && this.#imaginary && this.imaginary(frequencies));
  }

  /** Every local maximum of the magnitude from one frequency to another, both included. */
  peaks(from: number, to: number): Maxima {
    return findMaxima(...this.#surveyMagnitude(from, to));
  }

  /** For linear phase: every local maximum of a function of the amplitude. */
  deviationPeaks(from: number, to: number, deviation: Deviation): Maxima {
    const { nodes, valuesOf } = this.#survey(from, to);
    const heightsAt: Heights = (frequencies) => deviation(frequencies, this.amplitudes(frequencies));
    return findMaxima(heightsAt, nodes, deviation(nodes, valuesOf((this.#real ?? this.#imaginary)!)));
  }

  /** The highest peak: its place, then its magnitude. */
  highest(from: number, to: number): [frequency: number, magnitude: number] {
    const [heightsAt, nodes, heights] = this.#surveyMagnitude(from, to);
    // A lobe's best node is within a few percent of its top, so lower lobes cannot win.
    const { points, sizes } = findMaxima(heightsAt, nodes, heights, 0.8 * maxAbs(heights));
    const size = maxAbs(sizes);
    return [points[sizes.indexOf(size)], size];
  }

  largest(from: number, to: number): number {
    return this.highest(from, to)[1];
  }

  smallest(from: number, to: number): number {
    const [heightsAt, nodes, heights] = this.#surveyMagnitude(from, to);
    const depths = findMaxima((frequencies) => scaled(heightsAt(frequencies), -1), nodes, scaled(heights, -1));
    return depths.sizes.reduce((least, depth) => Math.min(least, -depth), Infinity);
  }

  #interpolate(samples: Float64Array | undefined, frequencies: Float64Array): Float64Array {
    return samples ? interpolateUniform(samples, frequencies, 1 / this.#grid.spacing, MARGIN) : new Float64Array(frequencies.length);
  }

  #surveyMagnitude(from: number, to: number): [Heights, Float64Array, Float64Array] {
    const { nodes, valuesOf } = this.#survey(from, to);
    const heights = lengths(valuesOf((this.#real ?? this.#imaginary)!), this.#real && this.#imaginary && valuesOf(this.#imaginary));
    return [(frequencies) => this.magnitudes(frequencies), nodes, heights];
  }

  /** Nodes that resolve every lobe of a band. Away from its edges they are the grid's own, and cost nothing. */
  #survey(from: number, to: number): { nodes: Float64Array; valuesOf(samples: Float64Array): Float64Array } {
    const { spacing } = this.#grid;
    const rim = Math.min(EDGE_CELLS * spacing, (to - from) / 2);
    const first = Math.ceil((from + rim) / spacing - 0.25);
    const inner = rim < EDGE_CELLS * spacing ? 0 : Math.max(0, Math.floor((to - rim) / spacing + 0.25) - first + 1);
    const outer = rim > 1e-12 ? EDGE_NODES : 1;
    const nodes = new Float64Array(to > from ? inner + 2 * outer : 1);
    for (let i = 0; i < inner; i++) nodes[outer + i] = (first + i) * spacing;
    for (let i = 0; i < outer; i++) {
      const offset = (rim * i * i) / (outer * outer);
      nodes[i] = from + offset;
      nodes[nodes.length - 1 - i] = to - offset;
    }
    const valuesOf = (samples: Float64Array): Float64Array => {
      const values = new Float64Array(nodes.length);
      values.set(this.#interpolate(samples, nodes.subarray(0, outer)));
      values.set(samples.subarray(MARGIN + first, MARGIN + first + inner), outer);
      values.set(this.#interpolate(samples, nodes.subarray(-outer)), nodes.length - outer);
      return values;
    };
    return { nodes, valuesOf };
  }
}
