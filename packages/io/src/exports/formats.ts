import { REVERSED_MARK } from '../coefficients/lists.ts';
import { headerOf } from '../signals/header.ts';
import { type Container, type Layout, viewOf } from '../signals/layout.ts';
import { encodeSamples } from '../signals/samples.ts';
import { columnsOf, comment, exactly, type Format, lines, type List, literal, type Table } from './table.ts';

/** An impulse response needs some rate, to be a WAV. */
export const USUAL_RATE = 48_000;

function binary(container: Container): Format {
  function write(table: Table): Uint8Array {
    const [{ sampleRate = USUAL_RATE }, { word }, columns] = [table, table.lists[0], columnsOf(table)];
    const values = Float64Array.from(
      { length: columns.length * columns[0].length },
      (_, i) => columns[i % columns.length][Math.floor(i / columns.length)],
    );
    const isWhole = word && container === 'npy';
    const format = isWhole ? ({ type: 'int', bytes: 4 } as const) : ({ type: 'float', bytes: 8 } as const);
    const layout: Layout = {
      container,
      format,
      values: columns.length,
      length: columns[0].length,
      sampleRate,
    };
    const header = headerOf(layout);
    const bytes = new Uint8Array(header.length + format.bytes * values.length);
    bytes.set(header);
    const scale = word && !isWhole ? 2 ** -word.fractionBits : 1;
    encodeSamples(
      values.map((value) => value * scale),
      layout,
      viewOf(bytes.subarray(header.length)),
    );
    return bytes;
  }
  return { name: container, extensions: [container], write };
}

function header(
  table: Table,
  arrayOf: (list: List) => { type: string; body: string; length: number },
  ...remarks: string[]
): string {
  const guard = `TAPWRIGHT_${table.lists[0].name.toUpperCase()}_H`;
  const arrays = table.lists.map((list) => {
    const [{ type, body, length }, count] = [arrayOf(list), `${list.name.toUpperCase()}_LENGTH`];
    return `#define ${count} ${length}\nstatic const ${type} ${list.name}[${count}] = {\n${body}};\n`;
  });
  return `${comment('//', table, ...remarks)}#ifndef ${guard}\n#define ${guard}\n\n#include <stdint.h>\n\n${arrays.join('\n')}\n#endif\n`;
}

const entries = (list: List, suffix: string = ''): string =>
  lines(list.values, (value) => `    ${literal(list)(value)}${suffix},`);

const c: Format = {
  name: 'c',
  extensions: ['h', 'c'],
  write: (table) =>
    header(table, (list) => ({
      type: list.word ? `int${Math.max(8, 2 ** Math.ceil(Math.log2(list.word.bits)))}_t` : 'double',
      body: entries(list),
      length: list.values.length,
    })),
};

/** Its types are float32_t, q15_t and q31_t, which these are without its header. */
const cmsis: Format = {
  name: 'cmsis',
  extensions: [],
  write(table) {
    const widthOf = ({ word }: List): number | undefined => word && (word.bits <= 16 ? 16 : 32);
    const lists = table.lists.map((list): List => {
      const [{ word, values }, bits] = [list, widthOf(list)];
      const spare = word ? bits! - word.bits : 0;
      const reversed = values.toReversed().map((value) => value * 2 ** spare);
      return {
        ...list,
        values: reversed,
        word: word && { bits: bits!, fractionBits: word.fractionBits + spare },
      };
    });
    const isOdd = lists.some(
      (list) => widthOf(list) === 16 && (list.values.length % 2 === 1 || list.values.length < 4),
    );
    return header(
      { ...table, lists },
      (list) => ({
        type: list.word ? `int${list.word.bits}_t` : 'float',
        body: entries(list, list.word ? '' : 'f'),
        length: list.values.length,
      }),
      `For CMSIS-DSP, in ${REVERSED_MARK}.`,
      ...(isOdd
        ? ['arm_fir_init_q15 needs an even count of at least 4: put zeros before the first entry.']
        : []),
    );
  },
};

const coe: Format = {
  name: 'coe',
  extensions: ['coe'],
  write(table) {
    const columns = columnsOf(table);
    const sets =
      columns.length > 1 ? [`${columns.length} sets of ${columns[0].length}, one after another.`] : [];
    const data = columns.map((values) => lines(values, exactly, ',\n')).join('');
    return `${comment(';', { ...table, lists: table.lists.slice(0, columns.length) }, ...sets)}radix = 10;\ncoefdata =\n${data.slice(0, -2)};\n`;
  },
};

const python: Format = {
  name: 'python',
  extensions: ['py'],
  write: (table) =>
    `${comment('#', table)}import numpy\n${table.lists.map((list) => `\n${list.name} = numpy.array([\n${entries(list)}])\n`).join('')}`,
};

const matlab: Format = {
  name: 'matlab',
  extensions: ['m'],
  write: (table) =>
    comment('%', table) +
    table.lists
      .map(({ name, values }) => `\n${name} = [\n${lines(values, (value) => `    ${exactly(value)}`)}].';\n`)
      .join(''),
};

const typeScript: Format = {
  name: 'ts',
  extensions: ['ts'],
  write: (table) =>
    comment('//', table) +
    table.lists
      .map(
        (list) =>
          `\nexport const ${list.name} = new ${list.word ? 'Int32Array' : 'Float64Array'}([\n${entries(list)}]);\n`,
      )
      .join(''),
};

function rows(table: Table, separator: string, end: string): string {
  const columns = columnsOf(table);
  return Array.from(
    columns[0],
    (_, n) => columns.map((values) => exactly(values[n])).join(separator) + end,
  ).join('');
}

/** Those that hold plain coefficients. */
export const plainFormats: readonly Format[] = [
  { name: 'txt', extensions: ['txt'], write: (table) => rows(table, ' ', '\n') },
  { name: 'csv', extensions: ['csv'], write: (table) => rows(table, ',', '\r\n') },
  binary('npy'),
  binary('wav'),
  c,
  cmsis,
  coe,
  python,
  matlab,
  typeScript,
];
