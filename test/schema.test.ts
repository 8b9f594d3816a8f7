import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { presets } from '@tapwright/web/studio/presets';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { design } from '../dist/index.js';
import { storedDesigns } from './stored.ts';
import { root } from './support.ts';

const schema = JSON.parse(readFileSync(join(root, 'dist/spec.schema.json'), 'utf8'));
const isValid = new Ajv({ strict: true, allowUnionTypes: true }).compile(schema);
const bank = { kind: 'cosine-bank', channels: 2, taps: 8 };
const band = { from: 0, to: 0.5, gain: 1 };

test('the schema takes good specs of every kind', () => {
  const specs = [...presets, ...storedDesigns.map(({ text }) => JSON.parse(text))].map(({ spec }) => spec);
  expect(specs.filter((spec) => !isValid(spec))).toEqual([]);
});

test.each([
  {},
  { kind: 'bank' },
  { ...bank, tapz: 8 },
  { ...bank, taps: 8.5 },
  { ...bank, distortion: 1 },
  { ...bank, objective: 'best' },
  { kind: 'fir', taps: 9, bands: [{ ...band, gain: [1, 2, 3] }] },
  { kind: 'fir', taps: 9, bands: [{ ...band, weight: -1 }] },
  { kind: 'masking', bands: [band], factor: [1, 2] },
  { kind: 'nonuniform-bank', widths: [1, 1], taps: 9, transition: 0 },
  { kind: 'warped-bank', channels: 2, taps: 8, warp: 1 },
])('it refuses %j, as design does', async (spec) => {
  expect(isValid(spec)).toBe(false);
  await expect(design(spec)).rejects.toMatchObject({ name: 'InputError' });
});

test('a spec may name its schema, and that changes nothing', async () => {
  const named = { $schema: 'node_modules/tapwright/dist/spec.schema.json', ...bank };
  expect(isValid(named)).toBe(true);
  expect(await design(named)).toEqual(await design(bank));
});

test('an editor gets help and names to offer', () => {
  const { properties } = schema.allOf.find(({ then }) => then.properties.kind.const === bank.kind).then;
  expect(properties.delay.description).toContain('linear phase');
  expect(properties.method.examples).toContain('kaiser');
  expect(properties.options.properties.paths.description).toContain('optimal');
});
