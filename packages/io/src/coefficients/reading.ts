// What every reader of coefficients shares.
import { InputError } from '@tapwright/core';
import { quote } from '@tapwright/problems';

/** The flags that settle an ambiguous file. */
export interface ReadOptions {
  /** A column's number from 1, a column's or list's name, or `all` for every number in turn. */
  readonly column?: string;
  readonly decimal?: 'point' | 'comma';
  /** The width of two's complement words, where the file does not state it. */
  readonly wordBits?: number;
}

export interface Reading {
  readonly taps: Float64Array;
  /** What was assumed or left out, in sentences. */
  readonly notes: readonly string[];
  readonly sampleRate?: number;
}

export interface Source {
  /** For messages. */
  readonly name: string;
  readonly text: string;
  readonly options: ReadOptions;
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?$/;
const COMPLEX = /^\(?[+-]?[\d.][\d.e+-]{0,80}[ij]\)?$/i;

export function isDecimal(token: string): boolean {
  return DECIMAL.test(token);
}

/** Fortran writes a double's exponent with a D. */
export function decimalValue(token: string): number {
  return Number(token.replace(/d/i, 'e'));
}

export function lineAt(text: string, index: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < index; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

export function complexError(name: string): InputError {
  return new InputError(
    `${name} holds complex taps, and Tapwright takes only real ones. Give the real lowpass that they were made from.`,
  );
}

export function recursiveError(name: string): InputError {
  return new InputError(
    `${name} is a recursive (IIR) filter, with a denominator. Tapwright takes only FIR filters: give an impulse response.`,
  );
}

export function looksComplex(token: string): boolean {
  return COMPLEX.test(token);
}

/** For a token that stands where a number should. */
export function tokenError(name: string, line: number, token: string): InputError {
  if (looksComplex(token)) return complexError(name);
  const wayOut = /^(\.\.\.|…)$/.test(token)
    ? 'Part of the list was left out when it was printed: save all of it'
    : 'Correct it, or take it out';
  return new InputError(`${name}, line ${line}: ${quote(token)} is not a finite number. ${wayOut}.`);
}

export function fromTwosComplement(word: number, bits: number): number {
  return word >= 2 ** (bits - 1) ? word - 2 ** bits : word;
}

/** The names that a filter's denominator goes by. */
export function isDenominator(name: string): boolean {
  return /^(a|den|denom|denominator|sos|feedback|poles)(_?coeff?(icient)?s?)?$/i.test(name);
}

export interface NamedList {
  readonly name: string;
  readonly values: Float64Array;
}

/** The one list that holds the taps. `sort` is what the file calls them. */
export function chooseList(
  { name, options }: Source,
  given: readonly NamedList[],
  sort: string,
  where: string = '',
): Float64Array {
  const { column } = options;
  if (column?.toLowerCase() === 'all') return Float64Array.from(given.flatMap(({ values }) => [...values]));
  const denominator = given.length > 1 ? given.find((list) => isDenominator(list.name)) : undefined;
  if (column === undefined && denominator?.values.some((value, i) => value !== Number(i === 0)))
    throw recursiveError(name);
  const lists = given.filter((list) => list !== denominator);
  if (column === undefined && lists.length === 1) return lists[0].values;
  if (column === undefined && lists.some((list) => /^(im|imag|imaginary)$/i.test(list.name)))
    throw complexError(name);
  const chosen =
    given.find((list) => list.name.toLowerCase() === column?.toLowerCase()) ?? given[Number(column) - 1];
  if (chosen) return chosen.values;
  const names = given.slice(0, 6).map((list, i) => (list.name ? quote(list.name) : i + 1));
  throw new InputError(
    `${name}${where} has ${given.length} ${sort}${given.length > 1 ? 's' : ''}${column === undefined ? ' that could each be the taps' : `, and none is ${quote(column)}`}. Choose with --column: ${names.join(', ')}, or "all" for every number in turn.`,
  );
}
