import { InputError } from '@tapwright/core';
import { requireWritable } from '@tapwright/io/node/files';
import { SignalReader } from '@tapwright/io/node/signals';
import { streamingFilter } from '../../runtime/streams.ts';
import { readDesign } from '../design-source.ts';
import { interruptible } from '../interruptible.ts';
import type { Processor } from '../signals/pump.ts';
import { pumpToFile, warnOfRate } from '../signals/shared.ts';

export interface FilterFlags {
  readonly out: string;
  readonly full?: boolean;
}

export async function runFilter(designPath: string, path: string, { out, full }: FilterFlags): Promise<void> {
  const design = await readDesign(designPath);
  if (!('taps' in design))
    throw new InputError(
      `${JSON.stringify(designPath)} is a bank, not a single filter. Run it with "tapwright split".`,
    );
  const reader = new SignalReader(path).requireFewChannels();
  await requireWritable(out, path, designPath);
  const { layout } = reader;
  warnOfRate(design, layout, reader.name);

  const processors = Array.from({ length: layout.values }, (): Processor => {
    const { outputLength, processInto, flush } = streamingFilter(design);
    return {
      outputLength,
      processInto: ([input], [output]) => processInto(input, output),
      flush: () => [flush()],
    };
  });
  const side = { lanes: { count: layout.values, stored: 1, width: 1 }, rates: [1] };
  const like = {
    ...layout,
    length: layout.length + (full && layout.length > 0 ? design.taps.length - 1 : 0),
  };
  await interruptible((task) =>
    pumpToFile(
      { path: out, design, like, skip: full ? 0 : Math.floor(design.delay) },
      { verb: 'filtering', readers: [reader], input: side, output: side, processors },
      task,
    ),
  );
}
