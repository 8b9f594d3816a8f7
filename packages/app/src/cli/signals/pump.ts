// Moves signals from files, through streams, to files.
import type { SignalReader } from '@tapwright/io/node/signals';
import type { Task } from '../interruptible.ts';
import { Buffers, type Lanes, pickLane, placeLane } from './lanes.ts';

/** Any of the streams, with a list of arrays on both sides. */
export interface Processor {
  outputLength(inputLength: number): number;
  processInto(inputs: Float64Array[], outputs: Float64Array[]): void;
  flush(): Float64Array[];
}

export interface Side {
  readonly lanes: Lanes;
  /** Each file's samples in a frame. */
  readonly rates: readonly number[];
}

export interface Job {
  readonly verb: string;
  readonly readers: readonly SignalReader[];
  readonly input: Side;
  readonly output: Side;
  /** One for each lane. */
  readonly processors: readonly Processor[];
  write(file: number, values: Float64Array): void;
}

/** Values in a block, over all files: at least this many, and enough that each file's share is worth a system call. */
const BLOCK = { least: 32_768, forEachFile: 1024, most: 2 ** 21 };

export async function pump(
  { verb, readers, input, output, processors, write }: Job,
  task: Task,
): Promise<void> {
  const [stored, picked, results, joined] = [0, 1, 2, 3].map(() => new Buffers());
  const { count, stored: storedIn, width: widthIn } = input.lanes;
  const files = Math.max(input.rates.length, output.rates.length);
  const values = Math.min(BLOCK.most, Math.max(BLOCK.least, BLOCK.forEachFile * files));
  const frames =
    Math.floor(values / (count * widthIn * input.rates.reduce((total, rate) => total + rate))) || 1;

  function emit(outputsOf: (processor: Processor, lane: number) => Float64Array[]): void {
    let blocks: Float64Array[] = [];
    for (const [lane, processor] of processors.entries()) {
      blocks = outputsOf(processor, lane).map((samples, file) => {
        const block = joined.get(file, (samples.length / output.lanes.width) * output.lanes.stored * count);
        placeLane(samples, output.lanes, lane, block);
        return block;
      });
    }
    blocks.forEach((block, file) => write(file, block));
  }

  const { length } = readers[0].layout;
  for (let done = 0; done < length; done += frames * input.rates[0]) {
    await task.advance(verb, done / length);
    const blocks = readers.map((reader, file) =>
      reader.read(stored.get(file, frames * input.rates[file] * count * storedIn)),
    );
    emit((processor, lane) => {
      const inputs = blocks.map((block, file) =>
        pickLane(block, input.lanes, lane, picked.get(file, (block.length / (count * storedIn)) * widthIn)),
      );
      const size = processor.outputLength(inputs[0].length);
      const outputs = output.rates.map((rate, file) => results.get(file, (size * rate) / output.rates[0]));
      processor.processInto(inputs, outputs);
      return outputs;
    });
  }
  emit((processor) => processor.flush());
}
