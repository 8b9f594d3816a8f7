import { InputError } from '@tapwright/core';
import { expand } from '@tapwright/dsp';
import { type Design, formatNumber, pick, quote, remeasure } from '@tapwright/problems';
import { plainFormats, USUAL_RATE } from './formats.ts';
import { pqmfModule } from './pqmf.ts';
import type { List, Table } from './table.ts';

export interface ExportOptions {
  /** Write integers of this width. Default: the design's own `bits`, or 16 in a format that holds only integers. */
  readonly bits?: number;
  /** The power of two that they are over. Default: bits − 1, or less if a tap would not fit. */
  readonly fractionBits?: number;
  /** One subfilter alone. */
  readonly filter?: string;
  /** Of the array, in source code. */
  readonly name?: string;
}

export interface Exported {
  readonly contents: string | Uint8Array;
  /** What the export cost or assumed, in sentences. */
  readonly notes: readonly string[];
}

export const exportFormats: readonly string[] = [...plainFormats.map(({ name }) => name), 'pqmf'];

/** A design in fixed point is written as its integers in these, and elsewhere as the fractions that they stand for. */
const HARDWARE: readonly string[] = ['c', 'cmsis', 'coe'];
const USUAL_BITS = 16;
const RESERVED =
  /^(and|as|break|case|char|class|const|def|default|do|double|else|end|float|for|function|if|import|in|int|is|long|new|not|numpy|or|return|short|static|switch|void|while)$/;

/** The most fraction bits at which every value fits. */
function roomFor(values: Float64Array, bits: number): number {
  const fits = (shift: number): boolean =>
    values.every((value) => Math.abs(Math.round(value * 2 ** shift) + 0.5) < 2 ** (bits - 1));
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  let shift = bits - Math.floor(Math.log2(largest));
  while (!fits(shift)) shift--;
  return shift;
}

function inWords({ name, values }: List, bits: number, asked?: number): List {
  const room = roomFor(values, bits);
  if (asked !== undefined && asked > room)
    throw new InputError(
      `--fraction-bits is ${asked}, at which ${name} overflows ${bits} bits. Give at most ${room}.`,
    );
  const fractionBits = asked ?? Math.min(bits - 1, room);
  return {
    name,
    values: values.map((value) => Math.round(value * 2 ** fractionBits) + 0),
    word: { bits, fractionBits },
  };
}

const fractionsOf = ({ values, word }: List): Float64Array =>
  values.map((value) => value / 2 ** (word?.fractionBits ?? 0));

/** The figures of what is written, and a sentence on how they differ from the design's. */
function roundingCost(design: Design, taps: Float64Array, how: string): { figures?: object; note: string } {
  const figures = taps.some(Boolean) ? remeasure(design, taps) : undefined;
  const [before, after] = [design.figures, figures].map((each): Record<string, number> => ({ ...each }));
  const changes = ['attenuationDb', 'rippleDb', 'error', 'distortion', 'aliasing']
    .filter((figure) => before[figure] && figure in after)
    .map((figure) => `${figure} from ${formatNumber(before[figure])} to ${formatNumber(after[figure])}`);
  return {
    figures,
    note: `Rounding to ${how} ${changes.length > 0 ? `takes ${changes.join(', ')}` : taps.some(Boolean) ? 'changes the taps' : 'leaves only zeros'}.`,
  };
}

/** A design's coefficients in a format of `exportFormats`. Doubles keep every digit. */
export function exportDesign(design: Design, format: string, options: ExportOptions = {}): Exported {
  pick(
    'The format',
    format,
    exportFormats.map((name) => ({ name })),
  );
  const { spec, delay } = design;
  const [isBank, { filters = {}, network }] = ['prototype' in design, 'network' in design ? design : {}];
  const whole = 'prototype' in design ? design.prototype : design.taps;
  const { name = isBank ? 'prototype' : 'taps', filter } = options;
  if (!/^[a-z]\w{0,39}$/i.test(name) || RESERVED.test(name))
    throw new InputError(
      `The name is ${quote(name)}. Give a letter and up to 39 more letters, digits or underscores, and no keyword.`,
    );
  if (filter !== undefined && !Object.hasOwn(filters, filter))
    throw new InputError(
      `This design has no subfilter ${quote(filter)}. ${network ? `It has: ${Object.keys(filters).map(quote).join(', ')}` : 'Leave --filter out'}.`,
    );
  if (
    format === 'pqmf' &&
    (spec.kind !== 'cosine-bank' || spec.modulation === 'mdft' || filter !== undefined)
  )
    throw new InputError(
      'The format "pqmf" is for a whole bank with cosine modulation. For these coefficients, use "python".',
    );
  const bits =
    options.bits ??
    (HARDWARE.includes(format) ? spec.bits : undefined) ??
    (format === 'coe' ? USUAL_BITS : undefined);
  if (
    bits === undefined
      ? options.fractionBits !== undefined
      : !(Number.isInteger(bits) && bits >= 2 && bits <= 32 && Number.isInteger(options.fractionBits ?? 0))
  )
    throw new InputError(
      'Give --bits as a whole number from 2 to 32, and any --fraction-bits as a whole number beside it.',
    );

  const parts = Object.entries(filters).map(([part, values], i) => ({
    name: `${name}_${/^\w+$/.test(part) ? part : i}`,
    values,
  }));
  const real: List[] =
    filter === undefined ? [{ name, values: whole }, ...parts] : [{ name, values: filters[filter] }];
  // The product of integer subfilters has far more bits than they do, so it stays as it is.
  const isProduct = (i: number): boolean =>
    i === 0 && real.length > 1 && options.bits === undefined && format !== 'coe';
  const lists = real.map((list, i) =>
    bits === undefined || isProduct(i) ? list : inWords(list, bits, options.fractionBits),
  );

  const [first] = lists;
  const written = format === 'cmsis' && !first.word ? first.values.map(Math.fround) : fractionsOf(first);
  const notes: string[] = [];
  let figures: object | undefined = design.figures;
  if (written.some((value, n) => value !== real[0].values[n])) {
    const taps =
      filter === undefined
        ? written
        : expand({ filters: { ...filters, [filter]: written }, network: network! });
    const cost = roundingCost(design, taps, first.word ? `${bits} bits` : 'single precision');
    const room = first.word && roomFor(real[0].values, bits!);
    figures = cost.figures;
    notes.push(
      cost.note +
        (first.word && room! > first.word.fractionBits + 1
          ? ` --fraction-bits ${room} would fill the word.`
          : '') +
        (first.word && spec.bits === undefined ? ' With bits in the spec, the integers are optimised.' : ''),
    );
  }
  if (first.word && first.word.fractionBits !== bits! - 1)
    notes.push(`The integers are over 2^${first.word.fractionBits}.`);
  if (format === 'wav' && !spec.sampleRate)
    notes.push(`The design has no sampleRate, so the file says ${USUAL_RATE} Hz.`);

  const table: Table = {
    lists,
    sampleRate: spec.sampleRate,
    facts: { Spec: spec, Figures: figures, Delay: delay, Subfilter: filter, Network: network },
  };
  const plain = plainFormats.find((each) => each.name === format);
  return {
    contents: plain ? plain.write(table) : pqmfModule(table, (spec as { channels: number }).channels, delay),
    notes,
  };
}
