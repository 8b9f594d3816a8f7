import { resolve } from 'node:path';
import { InputError } from '@tapwright/core';
import { formatDesign } from '@tapwright/io/designs';
import { plainFormats } from '@tapwright/io/exports/formats';
import { requireWritable, writeWhole } from '@tapwright/io/node/files';
import { improve } from '../../design.ts';
import { interruptible } from '../interruptible.ts';
import { formatFigure } from '../summary.ts';
import { formatTable } from '../table.ts';
import { formatNamedBy, readTableFile, type TableFlags } from '../table-source.ts';

export interface ImproveFlags extends TableFlags {
  readonly out?: string;
  readonly dropIn?: string;
  readonly json?: boolean;
}

export async function runImprove(path: string, flags: ImproveFlags): Promise<void> {
  const { file, options } = await readTableFile(path, flags);
  // An output that is named as a table is one.
  const [out, dropIn] =
    formatNamedBy(flags.out) && !flags.dropIn ? [undefined, flags.out] : [flags.out, flags.dropIn];
  const outputs = [out, dropIn].filter((output) => output !== undefined);
  for (const output of outputs) await requireWritable(output, path);
  if (out && dropIn && resolve(out) === resolve(dropIn))
    throw new InputError('--out and --drop-in name the same file. Name two.');
  if (file.design && ('warp' in file.design || 'channels' in file.design))
    throw new InputError(
      `improve takes the prototype of a cosine bank, and this is a ${file.design.spec.kind}. Design it again with more taps or looser limits.`,
    );
  const own =
    file.design?.spec.kind === 'cosine-bank' ? { ...file.design.spec, delay: file.design.delay } : undefined;
  const {
    channels = own?.channels,
    stopbandEdge = own?.stopbandEdge,
    delay = own?.delay,
    sampleRate,
  } = options;
  if (channels === undefined)
    throw new InputError("--channels is missing. Give the number of the bank's channels.");
  const format = plainFormats.find(({ name }) => name === (formatNamedBy(dropIn) ?? 'txt'))!;

  const { before, design, table } = await interruptible(({ signal, onProgress }) =>
    improve(file.taps, { channels, stopbandEdge, delay, sampleRate, signal, onProgress }),
  );
  if (out !== undefined) await writeWhole(out, formatDesign(design));
  if (dropIn !== undefined) {
    const bits =
      Math.ceil(Math.log2(table.reduce((most, value) => Math.max(most, Math.abs(value + 0.5)), 1))) + 1;
    const word = table.every(Number.isInteger) && bits <= 32 ? { bits, fractionBits: 0 } : undefined;
    const lists = [{ name: 'prototype', values: table, word }];
    await writeWhole(
      dropIn,
      format.write({ lists, sampleRate, facts: { Spec: design.spec, Figures: design.figures } }),
    );
  }
  const rows = (Object.keys(before) as (keyof typeof before)[]).map((figure) => [
    figure,
    ...[before, design.figures].map((figures) => formatFigure(figure, figures[figure])),
  ]);
  const saved =
    outputs.length > 0
      ? `Wrote ${outputs.join(' and ')}.`
      : 'Add --out FILE to save the design, or --drop-in FILE for the table.';
  const summary = `Cosine bank: ${channels} channels, ${table.length} taps\n\n${formatTable([['figure', 'before', 'after'], ...rows])}\n\n${saved}\n`;
  process.stdout.write(flags.json ? formatDesign(design) : summary);
  for (const warning of [...file.notes, ...design.warnings]) console.error(`warning: ${warning}`);
}
