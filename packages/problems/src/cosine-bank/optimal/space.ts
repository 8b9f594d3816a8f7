import { bandEnergy, bankGain, type BankShape, fold, slepianSequences, unfold } from '@tapwright/dsp';
import {
  columnsToBasis,
  fromBasis,
  finish,
  type Matrix,
  qrOfRows,
  type Reflections,
  resized,
  rowOf,
  rowsToBasis,
  scaled,
  submatrix,
  sum,
  toBasis,
  type Work,
  zeros,
} from '@tapwright/kernels';

/** A bank's size, and its stopband's edge in radians. */
export interface Layout extends BankShape {
  readonly edge: number;
}

/** What the bands of a bank's problem need of its variables, the last of which is 1/g. */
export type Space = Pick<PrototypeSpace, 'layout' | 'symmetric' | 'size' | 'prototype' | 'jacobian'> &
  Partial<Pick<PrototypeSpace, 'hessian'>>;

/**
 * The variables: a prototype's coordinates along the Slepian sequences of its passband, then 1/g.
 *
 * In taps, the stopband's Gram matrix is singular in doubles beyond 80 dB. Here it is diagonal, and each entry
 * keeps its digits, so a solver whitens the problem by scaling alone. All but about taps/channels of the
 * sequences lie wholly in the stopband, where any orthogonal basis will do; that makes the change of basis a few
 * reflections.
 */
export class PrototypeSpace {
  readonly layout: Layout;
  /** Linear phase: only half the taps are free. */
  readonly symmetric: boolean;
  /** The coordinates, without 1/g, which has this index. */
  readonly size: number;
  /** The stopband energy is Σ energies[i] x[i]². */
  readonly energies: Float64Array;
  readonly #basis: Reflections;
  /** A prototype of unit gain has about this length. Dividing by it makes the variables of order 1. */
  readonly #scale: number;

  private constructor(layout: Layout, size: number, basis: Reflections) {
    this.layout = layout;
    this.symmetric = layout.delay === layout.taps - 1;
    this.size = size;
    this.#basis = basis;
    this.#scale = 1 / Math.sqrt(2 * layout.channels);
    this.energies = new Float64Array(size).fill(Math.PI * this.#scale ** 2);
  }

  static *create(layout: Layout): Work<PrototypeSpace> {
    const { taps, delay, edge } = layout;
    const symmetric = delay === taps - 1;
    const size = symmetric ? Math.ceil(taps / 2) : taps;
    // Past the time-bandwidth product, the passband's share falls below round-off within this many more.
    const product = (taps * edge) / Math.PI;
    const count = Math.min(size, Math.ceil((product + 8 + 4 * Math.log1p(product)) / (symmetric ? 2 : 1)));
    const { basis } = yield* qrOfRows(yield* slepianSequences(taps, edge, count, symmetric));
    const space = new PrototypeSpace(layout, size, basis);
    for (let i = 0; i < count; i++) {
      space.energies[i] = bandEnergy(space.prototype(new Float64Array(size).with(i, 1)), edge, Math.PI);
      yield;
    }
    return space;
  }

  prototype(x: Float64Array): Float64Array {
    const free = scaled(fromBasis(this.#basis, x.subarray(0, this.size)), this.#scale);
    return this.symmetric ? unfold(free, this.layout.taps) : free;
  }

  /** The variables of this prototype, scaled to P(0) = 1. */
  variables(prototype: Float64Array): Float64Array {
    const [taps, total] = [this.symmetric ? fold(prototype) : prototype, sum(prototype)];
    const x = resized(toBasis(this.#basis, scaled(taps, 1 / (total * this.#scale))), this.size + 1);
    return x.with(this.size, total ** 2 / bankGain(this.layout, prototype));
  }

  /** A Jacobian in the variables. `fill` writes row i's gradient in the taps. The column of 1/g is zero. */
  jacobian(count: number, fill: (index: number, gradient: Float64Array) => void): Matrix {
    const rows = zeros(count, this.size);
    const gradient = new Float64Array(this.layout.taps);
    for (let i = 0; i < count; i++) {
      fill(i, gradient);
      rowOf(rows, i).set(scaled(this.symmetric ? fold(gradient) : gradient, this.#scale));
    }
    return submatrix(finish(rowsToBasis(this.#basis, rows)), 0, 0, count, this.size + 1);
  }

  /** A Hessian in the variables. `fill` adds its entries in the taps, one by one. */
  hessian(fill: (add: (row: number, column: number, entry: number) => void) => void): Matrix {
    const { size } = this;
    const form = zeros(size, size);
    fill((row, column, entry) => {
      form.data[this.#slot(row) * size + this.#slot(column)] +=
        this.#weight(row) * this.#weight(column) * entry;
    });
    return submatrix(
      finish(columnsToBasis(this.#basis, finish(rowsToBasis(this.#basis, form)))),
      0,
      0,
      size + 1,
      size + 1,
    );
  }

  #slot(tap: number): number {
    return tap < this.size ? tap : this.layout.taps - 1 - tap;
  }

  #weight(tap: number): number {
    return this.symmetric && 2 * tap !== this.layout.delay ? Math.SQRT1_2 * this.#scale : this.#scale;
  }
}
