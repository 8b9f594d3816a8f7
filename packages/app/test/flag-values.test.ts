import { parseQuantity } from '@tapwright/io/quantities';
import { expect, test } from 'vitest';
import { optionsFromPairs } from '../src/cli/flag-values.ts';

test.each([
  ['48k', 'frequency', 48000],
  ['44.1 kHz', 'frequency', 44100],
  ['1.001K', 'frequency', 1001],
  ['2.4MHz', 'frequency', 2.4e6],
  ['.25', 'frequency', 0.25],
  ['1E−4', 'ratio', 1e-4],
  ['100dB', 'dB', 100],
])('%s is a %s of %d', (text, sort, value) => {
  expect(parseQuantity('--flag', text, sort)).toBe(value);
});

test.each([
  ['1,5', 'ratio'],
  ['', 'n'],
  ['0x20', 'n'],
  ['4k', 'n'],
  ['5m', 'frequency'],
  ['-80dB', 'ratio'],
])('"%s" is no %s', (text, sort) => {
  expect(() => parseQuantity('--flag', text, sort)).toThrow(`--flag is "${text}"`);
});

test('options are numbers, switches or words', () => {
  expect(optionsFromPairs(['a=4', 'b=true', 'c=hann'])).toEqual({ a: 4, b: true, c: 'hann' });
  expect(() => optionsFromPairs(['paths'])).toThrow('name=value');
});
