import { expect, test } from 'vitest';
import { design } from '../../dist/index.js';
import { bankFigures } from '../brute-force.ts';
import { manualTable } from '../manual.ts';

// The manual's table is the list of cases, so it cannot drift from what is measured.
test.each(manualTable('docs/results.md', 'Paper'))('$Spec beats the paper on $Figure', async (row) => {
  const spec = { kind: 'cosine-bank', channels: 32, ...row.fields };
  const { status, figures, prototype, delay } = await design(spec);
  const reached = figures[row.Figure];
  expect(status).toBe('met');
  if (row.Figure === 'attenuationDb') {
    expect(reached).toBeGreaterThan(Number(row.Paper));
    expect(reached).toBeCloseTo(Number(row.Tapwright), 0.9);
  } else {
    expect(reached).toBeLessThan(Number(row.Paper));
    expect(reached / Number(row.Tapwright)).toBeCloseTo(1, 1.5);
  }
  expect(bankFigures(prototype, 32, delay, Math.PI / 32)[row.Figure] / reached).toBeCloseTo(1, 2);
});

test.each(manualTable('docs/results.md', 'Published'))('$Spec is as the manual says', async (row) => {
  const { channels, stopbandEdge = 1 / channels } = row.fields;
  const { figures, prototype, delay } = await design({ kind: 'cosine-bank', ...row.fields });
  const distortion = Number(row.distortion);
  const simulated = bankFigures(prototype, channels, delay, Math.PI * stopbandEdge);
  for (const measured of [figures, simulated]) {
    expect(measured.attenuationDb).toBeCloseTo(Number(row.attenuationDb), 0.9);
    expect(Math.abs(measured.distortion - distortion)).toBeLessThan(Math.max(1e-12, 0.01 * distortion));
  }
  const best = await design({ kind: 'cosine-bank', channels, taps: figures.taps, stopbandEdge, distortion });
  expect(best.figures.attenuationDb).toBeCloseTo(Number(row.optimal), 0.9);
  expect(best.figures.attenuationDb).toBeGreaterThan(figures.attenuationDb);
});
