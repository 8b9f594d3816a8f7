// Values as people type them, in a flag or a form.
import { InputError } from '@tapwright/core';
import { quote } from '@tapwright/problems';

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

/** What typed text stands for: a switch, a number or itself. */
export function plainValue(text: string): number | string | boolean {
  if (text === 'true' || text === 'false') return text === 'true';
  return Number.isNaN(Number(text)) ? text : Number(text);
}
