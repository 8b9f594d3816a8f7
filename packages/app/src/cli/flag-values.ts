import { InputError } from '@tapwright/core';
import { quote } from '@tapwright/problems';
import { flagName, type SpecFlag, specFlags } from './spec-flags.ts';

const NUMBER = /^(?<digits>[+-]?(?:\d+\.?\d*|\.\d+))(?:e(?<exponent>[+-]?\d+))?\s*(?<unit>[a-z]*)$/i;

/** The units that each sort of value may carry, as powers of ten. A lone "m" could be milli or mega, so only "M" counts. */
const UNITS = {
  n: { powers: { '': 0 }, example: '512' },
  ratio: { powers: { '': 0 }, example: '0.001 or 1e-3' },
  dB: { powers: { '': 0, db: 0 }, example: '100' },
  frequency: {
    powers: { '': 0, hz: 0, k: 3, khz: 3, M: 6, MHz: 6, g: 9, ghz: 9 },
    example: '0.25, 48000 or 44.1k',
  },
} as const;

export function parseQuantity(flag: string, text: string, sort: keyof typeof UNITS): number {
  const {
    digits,
    exponent = '0',
    unit = '',
  } = NUMBER.exec(text.trim().replace(/\u2212/g, '-'))?.groups ?? {};
  const power = Object.entries(UNITS[sort].powers).find(
    ([name]) => name === unit || name === unit.toLowerCase(),
  )?.[1];
  if (digits === undefined || power === undefined) {
    throw new InputError(
      `${flag} is ${quote(text)}, which is not a number that it takes. Write it like ${UNITS[sort].example}.`,
    );
  }
  // Moving the exponent is exact, where 44.1 × 1000 need not be.
  return Number(`${digits}e${Number(exponent) + power}`);
}

function valueOf({ field, value }: SpecFlag, given: unknown): unknown {
  if (value === 'edges') {
    const edges = (given as string[]).flatMap((text) => text.split(/[,:]/));
    return edges.map((text) => parseQuantity(flagName(field), text, 'frequency'));
  }
  if (value === 'list') return String(given).split(/[,:\s]+/);
  if (value === 'factors') {
    const factors = String(given)
      .split(',')
      .map((text) => parseQuantity(flagName(field), text, 'n'));
    return factors.length === 1 ? factors[0] : factors;
  }
  return value === undefined || value === 'name'
    ? given
    : parseQuantity(flagName(field), String(given), value);
}

/** The fields of a spec that these flags set. */
export function fieldsFromFlags(flags: Readonly<Record<string, unknown>>): Record<string, unknown> {
  return Object.fromEntries(
    specFlags
      .filter(({ field }) => flags[field] !== undefined)
      .map((flag) => [flag.field, valueOf(flag, flags[flag.field])]),
  );
}

/** A method's options, from name=value pairs. */
export function optionsFromPairs(pairs: readonly string[]): Record<string, unknown> {
  return Object.fromEntries(
    pairs.map((pair) => {
      const [, name, text] = /^([^=]+)=(.+)$/.exec(pair) ?? [];
      if (name === undefined)
        throw new InputError(`--option is ${quote(pair)}. Write it as name=value, such as paths=4.`);
      return [
        name,
        text === 'true' || text === 'false'
          ? text === 'true'
          : Number.isNaN(Number(text))
            ? text
            : Number(text),
      ];
    }),
  );
}
