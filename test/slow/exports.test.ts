// Each export, in the program that it is for.
import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { design, exportDesign } from '../../dist/index.js';
import { root, scratchFolder } from '../support.ts';

const PYTHON = '/usr/bin/python3';

/** Skips, with a notice, where the consumer is missing. CI installs them all. */
function withConsumer(command, ...args) {
  const isMissing = !process.env.CI && spawnSync(command, args).status !== 0;
  if (isMissing) console.warn(`Skipping the tests that need: ${command} ${args.join(' ')}`);
  return test.skipIf(isMissing);
}

const [withC, withOctave] = [withConsumer('cc', '--version'), withConsumer('octave-cli', '--version')];
const [withNumPy, withTorch] = ['numpy', 'torch'].map((name) => withConsumer(PYTHON, '-c', `import ${name}`));

function run(files, command, ...args) {
  const cwd = scratchFolder();
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(cwd, name), contents);
  return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] })
    .trim()
    .split(/\s+/)
    .map(Number);
}

const bands = [
  { from: 0, to: 0.1, gain: 1, rippleDb: 1 },
  { from: 0.13, to: 1, gain: 0, attenuationDb: 30 },
];
const hostile = '*/ ??/ \\\n%}\n""" \u2028 exit(3); \\';
const designs = [
  await design({ kind: 'fir', bands, taps: 21, bits: 12 }),
  await design({ kind: 'masking', bands, options: { effort: 0 } }),
  await design({ kind: 'cosine-bank', channels: 4, taps: 40, delay: 23 }),
].map((each) => ({ ...each, spec: { ...each.spec, options: { [hostile]: hostile } } }));

describe.each(designs)('a $spec.kind design', (result) => {
  const [name, taps] = result.taps ? ['taps', [...result.taps]] : ['prototype', [...result.prototype]];
  const contents = (format) => exportDesign(result, format).contents;

  withC.each(['c', 'cmsis'])('compiles as %s', (format) => {
    const main = `#include <stdio.h>\n#include "it.h"\n#include "it.h"
      int main(void) { for (int n = 0; n < ${name.toUpperCase()}_LENGTH; n++) printf("%.17g ", (double)${name}[n]); }`;
    const printed = run(
      { 'it.h': contents(format), 'main.c': main },
      'sh',
      '-c',
      'cc -std=c99 -pedantic -Wall -Werror main.c && ./a.out',
    );
    const scale = result.spec.bits ? (format === 'c' ? 2 ** 11 : 2 ** 15) : 1;
    const expected = taps.map((tap) => tap * scale + 0);
    expect(printed).toEqual(format === 'c' ? expected : expected.map(Math.fround).reverse());
  });

  withNumPy.each([
    ['python', 'it.py', `__import__("it").${name}`],
    ['npy', 'it.npy', 'numpy.load("it.npy")'],
    ['txt', 'it.txt', 'numpy.loadtxt("it.txt")'],
    ['csv', 'it.csv', 'numpy.loadtxt("it.csv", delimiter=",")'],
  ])('loads in NumPy as %s', (format, file, load) => {
    expect(run({ [file]: contents(format) }, PYTHON, '-c', `import numpy; print(*${load}.tolist())`)).toEqual(
      taps,
    );
  });

  withOctave('runs in Octave, as a row', () => {
    const printed = run(
      { 'it.m': contents('matlab') },
      'octave-cli',
      '--eval',
      `it; printf("%.17g ", rows(${name}), ${name})`,
    );
    expect(printed).toEqual([1, ...taps]);
  });

  test('imports as TypeScript', () => {
    const files = {
      'it.ts': contents('ts'),
      'main.ts': `import { ${name} } from './it.ts'; console.log(${name}.join(' '));`,
    };
    expect(run(files, join(root, 'node_modules/.bin/tsx'), 'main.ts')).toEqual(taps);
  });
});

withTorch.each([
  { channels: 4, taps: 63, distortion: 1e-3 },
  { channels: 16, taps: 192 },
  { channels: 3, taps: 40, delay: 20 },
  { channels: 2, taps: 2, perfect: true },
])('the PQMF module of %j reconstructs at the reported SNR', async (fields) => {
  const bank = await design({ kind: 'cosine-bank', ...fields });
  const script = `
import torch
from it import PQMF
torch.manual_seed(1)
bank, x = PQMF(), torch.randn(2, 1, 48000, dtype=torch.float64)
subbands = bank.analysis(x)
error = (bank.synthesis(subbands) - x)[..., 500:-500]
single = x.float().requires_grad_()
bank.synthesis(bank(single)).sum().backward()
print(*subbands.shape, min(300, -10 * error.square().mean().log10().item()), single.grad[0, 0, 9000].item())`;
  const [batch, channels, frames, snrDb, slope] = run(
    { 'it.py': exportDesign(bank, 'pqmf').contents },
    PYTHON,
    '-c',
    script,
  );
  expect([batch, channels, frames]).toEqual([2, fields.channels, 48000 / fields.channels]);
  expect(slope).toBeCloseTo(1, 1);
  if (fields.perfect) expect(snrDb).toBeGreaterThan(240);
  else expect(Math.abs(snrDb - bank.figures.snrDb)).toBeLessThan(0.2);
});
