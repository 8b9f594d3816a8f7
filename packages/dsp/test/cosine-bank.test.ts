import { expect, test } from 'vitest';
import { bankFigures } from '../../../test/brute-force.ts';
import { randomVector } from '../../../test/support.ts';
import { bankGain, kaiserWindow, measureCosineBank, windowedLowpass } from '../src/index.ts';

test.each([
  [2, 12, 11],
  [2, 13, 12],
  [3, 20, 19],
  [4, 31, 30],
  [4, 40, 23],
  [5, 33, 18],
  [6, 7, 6],
  [7, 56, 55],
  [8, 50, 32],
])('%i channels, %i taps and delay %i measure as the bank itself does', (channels, taps, delay) => {
  const lowpass = windowedLowpass(kaiserWindow(delay + 1, 4), (0.6 * Math.PI) / channels);
  const prototype = randomVector(taps, taps).map((noise, n) => 3 * (lowpass[n] ?? 0) + 0.003 * noise);
  const [shape, edge] = [{ channels, taps, delay }, Math.PI / channels];
  const measured = { gain: bankGain(shape, prototype), ...measureCosineBank(shape, prototype, edge) };
  for (const [figure, expected] of Object.entries(bankFigures(prototype, channels, delay, edge))) {
    expect(Math.abs(measured[figure] - expected), figure).toBeLessThan(1e-3 * Math.abs(expected) + 1e-14);
  }
});

test.each([2, 5, 64])('the sine window reconstructs perfectly with %i channels', (channels) => {
  const taps = 2 * channels;
  const prototype = Float64Array.from({ length: taps }, (_, n) => Math.sin((Math.PI * (n + 0.5)) / taps));
  const figures = measureCosineBank({ channels, taps, delay: taps - 1 }, prototype, Math.PI / channels);
  expect(Math.max(figures.distortion, figures.totalAliasing)).toBeLessThan(1e-14);
  expect(figures.snrDb).toBeGreaterThan(280);
});
