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
