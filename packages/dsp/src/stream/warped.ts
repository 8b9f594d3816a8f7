// A warped bank's chain of allpasses is recursive, and its channels share no short period. So it runs a sample at a
// time, and each channel's sum is taken only when that channel is due.
import type { Matrix } from '@tapwright/kernels';
import { advanceChain, modulationOf, ringingOf, signedPrototype, type WarpedBank } from '../warped/warp.ts';
import { filterEngine } from './filters.ts';
import type { Engine, Samples } from './machine.ts';

/** Far below any signal, and far above the numbers that are so small that arithmetic on them is slow. */
const QUIET = 1e-200;

abstract class WarpedStream {
  protected readonly decimation: readonly number[];
  protected readonly warp: number;
  protected readonly signed: Float64Array;
  protected readonly modulation: Matrix;
  protected readonly state: Float64Array;
  protected readonly sums: Float64Array;
  /** Samples until each channel is next due. */
  protected readonly waits: Int32Array;
  /** How far into each channel's array the current block has got. */
  protected readonly places: Int32Array;

  constructor(bank: WarpedBank, turn: 1 | -1) {
    ({ decimation: this.decimation, warp: this.warp } = bank);
    this.signed = signedPrototype(bank);
    this.modulation = modulationOf(bank, turn);
    this.state = new Float64Array(this.signed.length);
    this.sums = new Float64Array(this.modulation.columns);
    [this.waits, this.places] = [0, 1].map(() => new Int32Array(this.modulation.rows));
  }

  /** The samples of a channel that fall within so many more of the signal's. */
  countFor(length: number, channel: number): number {
    return Math.max(0, Math.ceil((length - this.waits[channel]) / this.decimation[channel]));
  }

  reset(): void {
    this.state.fill(0);
    this.waits.fill(0);
  }
}

export class WarpedAnalysis extends WarpedStream {
  constructor(bank: WarpedBank) {
    super(bank, 1);
  }

  push(input: Samples, outputs: readonly Samples[]): void {
    const { decimation, signed, state, sums, waits, places } = this;
    const { data, rows, columns } = this.modulation;
    places.fill(0);
    for (let time = 0; time < input.length; time++) {
      advanceChain(state, this.warp, input[time] + QUIET);
      sums.fill(0);
      for (let n = 0, place = 0; n < state.length; n++, place = place + 1 < columns ? place + 1 : 0)
        sums[place] += signed[n] * state[n];
      for (let k = 0; k < rows; k++) {
        if (waits[k]-- > 0) continue;
        let total = 0;
        for (let place = 0; place < columns; place++) total += data[k * columns + place] * sums[place];
        outputs[k][places[k]++] = total;
        waits[k] = decimation[k] - 1;
      }
    }
  }
}

/** The bank alone is an allpass. That allpass's impulse response, reversed in time, turns it into a plain delay. */
export class WarpedSynthesis extends WarpedStream {
  readonly #equaliser: Engine;
  readonly #chunk: readonly [Float64Array] = [new Float64Array(1024)];
  readonly #output: Samples[] = [];

  constructor(bank: WarpedBank) {
    super(bank, -1);
    const chain = new Float64Array(this.signed.length);
    const response = new Float64Array(ringingOf(chain.length - 1, bank.warp)).map((_, time) => {
      advanceChain(chain, bank.warp, Number(time === 0));
      return chain[chain.length - 1];
    });
    this.#equaliser = filterEngine(response.reverse());
  }

  /** The samples of output until this channel would need more than so many. */
  reachOf(count: number, channel: number): number {
    return this.waits[channel] + count * this.decimation[channel];
  }

  push(inputs: readonly Samples[], length: number, output: Samples): void {
    const chunk = this.#chunk[0];
    this.places.fill(0);
    this.#output[0] = output;
    for (let done = 0; done < length; done += chunk.length) {
      const count = Math.min(chunk.length, length - done);
      for (let time = 0; time < count; time++) this.#step(inputs, time);
      this.#equaliser.push(this.#chunk, 0, count, this.#output, done);
    }
  }

  override reset(): void {
    super.reset();
    this.#equaliser.reset();
  }

  /** The transpose of analysis. The state holds what each allpass keeps for its next output. */
  #step(inputs: readonly Samples[], time: number): void {
    const { decimation, warp, signed, state, sums, waits, places } = this;
    const { data, rows, columns } = this.modulation;
    sums.fill(0);
    for (let k = 0; k < rows; k++) {
      if (waits[k]-- > 0) continue;
      const value = decimation[k] * inputs[k][places[k]++];
      for (let place = 0; place < columns; place++) sums[place] += data[k * columns + place] * value;
      waits[k] = decimation[k] - 1;
    }
    let passed = QUIET;
    for (let n = state.length - 1; n > 0; n--) {
      const entering = passed + signed[n] * sums[n % columns];
      passed = state[n] - warp * entering;
      state[n] = entering + warp * passed;
    }
    this.#chunk[0][time] = passed + signed[0] * sums[0];
  }
}
