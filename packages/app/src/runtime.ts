// Runs designs on signals. Nothing here needs more than an AudioWorklet has.
import { InputError } from '@tapwright/core';
import {
  analysisEngine,
  type Engine,
  filterEngine,
  type ModulatedBank,
  networkEngine,
  type NetworkNode,
  type Samples,
  type Subfilters,
  synthesisEngine,
} from '@tapwright/dsp';

/** A design as `design` gives it, or as `JSON.parse` reads its file. */
export interface Runnable {
  readonly spec: {
    readonly kind: string;
    readonly channels?: number;
    readonly modulation?: 'cosine' | 'mdft';
  };
  readonly delay: number;
  readonly taps?: ArrayLike<number>;
  readonly prototype?: ArrayLike<number>;
  readonly filters?: Readonly<Record<string, ArrayLike<number>>>;
  readonly network?: NetworkNode;
}

/** It keeps state, and gives the same samples however its input is cut into blocks. */
export interface Stream<Input, Output, Buffers> {
  /** How it is computed, in words. */
  readonly structure: string;
  /** In samples at the full rate: a filter's, or that of analysis and synthesis together. */
  readonly delay: number;
  process(block: Input): Output;
  /** Writes into the caller's buffers, and allocates nothing. It returns the count of values in the first. */
  processInto(block: Input, output: Buffers): number;
  /** That count, for a next block whose first array has this length. */
  outputLength(inputLength: number): number;
  /** The rest of the output, as if zeros followed. The stream is then as new. */
  flush(): Output;
  reset(): void;
}

/** A bank works in frames. A complex sample is two values, its real part and then its imaginary part. */
export interface Framing {
  /** The samples of the signal in a frame. */
  readonly period: number;
  /** Those of each channel, from the lowest band up. */
  readonly frameLengths: readonly number[];
}

export type StreamingFilter = Stream<Samples, Float64Array, Samples>;
export type Analyzer = Stream<Samples, Float64Array[], readonly Samples[]> & Framing;
export type Synthesizer = Stream<readonly Samples[], Float64Array, Samples> & Framing;

const isSamples = (value: unknown): boolean => ArrayBuffer.isView(value) || Array.isArray(value);

/** The frames that these inputs complete. */
function framesOf(engine: Engine, inputs: readonly Samples[]): number {
  const rates = engine.inputRates;
  if (inputs?.length !== rates.length || !isSamples(inputs[0]) || typeof (inputs[0][0] ?? 0) !== 'number')
    throw new InputError(
      rates.length > 1
        ? `A block needs a Float64Array for each of the ${rates.length} channels.`
        : 'A block must be a Float64Array or a Float32Array.',
    );
  const frames = engine.framesFor(inputs[0].length);
  for (let k = 0; rates.length > 1 && k < rates.length; k++) {
    if (inputs[k]?.length !== frames * rates[k])
      throw new InputError(
        `Channel ${k} has ${inputs[k]?.length} values, where ${frames * rates[k]} are needed. Give every channel the same stretch of time.`,
      );
  }
  return frames;
}

const newest: ArrayBuffer[] = [];

/**
 * The engine frees dead buffers tens of megabytes at a time. If the newest goes with them, the allocator hands all
 * those pages back to the system, and faulting them in again takes longer than the filtering. So it is kept alive.
 */
function allocate(bytes: number): ArrayBuffer {
  const buffer = new ArrayBuffer(bytes);
  if (bytes < 2 ** 20) newest[0] = buffer;
  return buffer;
}

/** From a list of arrays to a list of arrays. */
function streamOf(
  engine: Engine,
  delay: number,
): Stream<readonly Samples[], Float64Array[], readonly Samples[]> {
  const { structure, inputRates, outputRates, tail } = engine;
  const valuesPerFrame = outputRates.reduce((total, rate) => total + rate);
  function process(inputs: readonly Samples[]): Float64Array[] {
    const frames = framesOf(engine, inputs);
    // One buffer for all channels costs a fraction of one for each.
    const buffer = allocate(8 * frames * valuesPerFrame);
    let end = 0;
    const outputs = outputRates.map(
      (rate) => new Float64Array(buffer, 8 * frames * ((end += rate) - rate), frames * rate),
    );
    engine.push(inputs, 0, inputs[0].length, outputs, 0);
    return outputs;
  }
  return {
    structure,
    delay,
    process,
    processInto(inputs, outputs): number {
      const frames = framesOf(engine, inputs);
      if (outputs.length !== outputRates.length)
        throw new InputError(
          `There are ${outputs.length} output buffers. Give one for each of the ${outputRates.length} channels.`,
        );
      for (let k = 0; k < outputs.length; k++) {
        if (!(outputs[k].length >= frames * outputRates[k]))
          throw new InputError(
            `An output buffer holds ${outputs[k].length} values. This block needs ${frames * outputRates[k]}.`,
          );
      }
      return engine.push(inputs, 0, inputs[0].length, outputs, 0) * outputRates[0];
    },
    outputLength: (inputLength) => engine.framesFor(inputLength) * outputRates[0],
    flush(): Float64Array[] {
      const outputs = process(inputRates.map((rate) => new Float64Array((tail * rate) / inputRates[0])));
      engine.reset();
      return outputs;
    },
    reset: () => engine.reset(),
  };
}

/** Puts an array in a list of one, and always the same list. */
function lister(): (samples: Samples) => readonly Samples[] {
  const list: Samples[] = [];
  return (samples) => {
    list[0] = samples;
    return list;
  };
}

function subfiltersOf({ filters, network }: Runnable): Subfilters | undefined {
  const entries = Object.entries(filters ?? {}).map(
    ([name, taps]) => [name, Float64Array.from(taps)] as const,
  );
  return network && { filters: Object.fromEntries(entries), network };
}

function refusal(design: Runnable | undefined, wanted: string): InputError {
  const kind = design?.spec?.kind;
  const wayOut = design?.taps
    ? 'Use streamingFilter.'
    : design?.prototype
      ? 'Use analyzer and synthesizer.'
      : 'Give what design() resolves to.';
  return new InputError(
    `This is ${kind ? `a design of the kind ${JSON.stringify(kind)}` : 'no design'}, where ${wanted} is needed. ${wayOut}`,
  );
}

function bankOf(design: Runnable): ModulatedBank {
  if (!design?.prototype || !design.spec?.channels) throw refusal(design, 'a bank');
  const { channels, modulation = 'cosine' } = design.spec;
  return {
    channels,
    modulation,
    delay: design.delay,
    prototype: subfiltersOf(design) ?? Float64Array.from(design.prototype),
  };
}

const delayOf = ({ delay, channels, modulation }: ModulatedBank): number =>
  delay + (modulation === 'mdft' ? channels : 0);

function framingOf({ channels, modulation }: ModulatedBank): Framing {
  const period = modulation === 'mdft' ? 2 * channels : channels;
  return { period, frameLengths: new Array<number>(period).fill(1) };
}

export function streamingFilter(design: Runnable): StreamingFilter {
  if (!design?.taps) throw refusal(design, 'a single filter');
  const parts = subfiltersOf(design);
  const stream = streamOf(
    parts ? networkEngine(parts) : filterEngine(Float64Array.from(design.taps)),
    design.delay,
  );
  const [input, output] = [lister(), lister()];
  return {
    ...stream,
    process: (block) => stream.process([block])[0],
    processInto: (block, buffer) => stream.processInto(input(block), output(buffer)),
    flush: () => stream.flush()[0],
  };
}

/** Sample 0 of each channel is its output at input time 0. Under `mdft`, real and imaginary parts alternate. */
export function analyzer(design: Runnable): Analyzer {
  const bank = bankOf(design);
  const [stream, input] = [streamOf(analysisEngine(bank), delayOf(bank)), lister()];
  return {
    ...stream,
    ...framingOf(bank),
    process: (block) => stream.process([block]),
    processInto: (block, buffers) => stream.processInto(input(block), buffers),
  };
}

/** Given an analyzer's output, it gives that one's input `delay` samples late. */
export function synthesizer(design: Runnable): Synthesizer {
  const bank = bankOf(design);
  const [stream, output] = [streamOf(synthesisEngine(bank), delayOf(bank)), lister()];
  return {
    ...stream,
    ...framingOf(bank),
    process: (blocks) => stream.process(blocks)[0],
    processInto: (blocks, buffer) => stream.processInto(blocks, output(buffer)),
    flush: () => stream.flush()[0],
  };
}
