import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { analyze, design, exportDesign, formatDesign, improve } from '../dist/index.js';
import { bankFigures } from './brute-force.ts';
import { scratchFolder, tapwright } from './support.ts';

const bank = (fields) => design({ kind: 'cosine-bank', channels: 4, ...fields });
const alternated = (taps) => taps.map((tap, n) => (Math.floor(n / 8) % 2 === 1 ? 0 - tap : tap));
const kaiser = await bank({ taps: 47, method: 'kaiser' });
const published = alternated([0, ...kaiser.prototype].map((tap) => -7 * tap));

describe('analyze', () => {
  test('gives an equiripple filter its own bands back, at any scale', async () => {
    const bands = [
      { from: 0, to: 0.2, gain: 0 },
      { from: 0.3, to: 0.5, gain: 1 },
      { from: 0.6, to: 1, gain: 0 },
    ];
    const { taps, figures } = await design({ kind: 'fir', bands, taps: 61 });
    const found = analyze(taps.map((tap) => 1000 * tap));
    found.bands.forEach((band, i) =>
      ['from', 'to'].forEach((edge) => expect(band[edge]).toBeCloseTo(bands[i][edge], 2)),
    );
    expect(found.figures.gain).toBeCloseTo(1000, 2);
    expect(found.figures.attenuationDb).toBeCloseTo(figures.attenuationDb, 2);
    expect(found.figures.rippleDb).toBeCloseTo(figures.rippleDb, 4);
  });

  test('measures a moving average by its closed form, and a lone tap', () => {
    expect(analyze([1, 1, 1]).figures.attenuationDb).toBeCloseTo(20 * Math.log10(3), 1);
    expect(analyze([2])).toMatchObject({ bands: [{ from: 0, to: 1, gain: 2 }], delay: 0 });
  });

  test("undoes a standard's layout, and says so", () => {
    const { figures, warnings, delay } = analyze(published, { channels: 4 });
    for (const figure of ['attenuationDb', 'distortion', 'aliasing'])
      expect(figures[figure] / kaiser.figures[figure]).toBeCloseTo(1, 8);
    expect(figures.scale).toBeCloseTo(-7, 10);
    expect(delay).toBe(48);
    expect(warnings.join()).toMatch(/negated.*leading zero/);
  });

  test.each([23, 30])('finds a delay of %i', async (delay) => {
    expect(analyze((await bank({ taps: 48, delay })).prototype, { channels: 4 }).delay).toBe(delay);
  });
});

describe('improve', () => {
  function expectBetter(table, better) {
    const [before, after] = [table, better].map((taps) =>
      bankFigures(Float64Array.from(alternated([...taps])), 4, 48, Math.PI / 4),
    );
    expect(better.length).toBe(table.length);
    expect(better[0] + 0).toBe(0);
    expect(better[24] / table[24]).toBeCloseTo(1, 1);
    expect(after.attenuationDb).toBeGreaterThan(before.attenuationDb + 3);
    for (const figure of ['distortion', 'aliasing'])
      expect(after[figure]).toBeLessThan(1.001 * before[figure]);
  }

  test('writes a better table that drops in', () => {
    const cwd = scratchFolder();
    const run = tapwright('improve - --channels 4 --out bank.json --drop-in better.txt'.split(' '), {
      cwd,
      input: published.join('\n'),
    });
    expect(run).toMatchObject({ status: 0, stdout: expect.stringMatching(/before +after/) });
    expectBetter(published, readFileSync(join(cwd, 'better.txt'), 'utf8').trim().split('\n').map(Number));
    expect(JSON.parse(tapwright('analyze bank.json --json'.split(' '), { cwd }).stdout).taps).toHaveLength(
      47,
    );
  });

  test('gives integers for integers', async () => {
    const whole = published.map((tap) => Math.round(30_000 * tap));
    const { table } = await improve(whole, { channels: 4 });
    expect(table.every(Number.isInteger)).toBe(true);
    expectBetter(whole, table);
  });

  test('is never worse, even than an optimum', async () => {
    const { prototype, figures } = await bank({ taps: 32, perfect: true });
    const { design: result } = await improve(prototype, { channels: 4 });
    expect(result.figures.attenuationDb).toBeGreaterThan(figures.attenuationDb - 1e-9);
    expect(result.figures.distortion).toBeLessThan(1e-12);
    const coarse = [1, 2, 3, 3, 2, 1];
    expect(await improve(coarse, { channels: 2 })).toMatchObject({ design: { status: 'met' } });
  });
});

describe('export', () => {
  test('says what rounding costs, and the comment has the figures of the integers', () => {
    const { contents, notes } = exportDesign(kaiser, 'coe', { bits: 10 });
    const integers = contents.split('coefdata =')[1].split(',').map(Number.parseFloat);
    const { attenuationDb } = bankFigures(Float64Array.from(integers), 4, 46, Math.PI / 4);
    expect(Number(/attenuationDb from \S+ to ([\d.]+)/.exec(notes[0])[1])).toBeCloseTo(attenuationDb, 1);
    expect(JSON.parse(/Figures (.*)/.exec(contents)[1]).attenuationDb).toBeCloseTo(attenuationDb, 1);
    expect(notes[0]).toMatch(/--fraction-bits 11 would fill the word/);
  });

  test.each([
    ['export bank --format cee', /The format is "cee"/],
    ['export bank', /--format is missing/],
    ['export bank --format c --name a;b', /The name is "a;b"/],
    ['export bank --format c --bits 8 --fraction-bits 12', /overflows 8 bits. Give at most 9/],
    ['export bank --format txt --out bank', /is the input itself/],
    ['improve bank --channels 40', /Check channels/],
  ])('%s is refused', (line, message) => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'bank'), formatDesign(kaiser));
    expect(tapwright(line.split(' '), { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});
