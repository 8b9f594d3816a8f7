import { describe, expect, test } from 'vitest';
import { design, formatDesign } from '../dist/index.js';
import { bankFigures, expandNetwork, largest, magnitude, sampled } from './brute-force.ts';
import { largestDifference, tapwright } from './support.ts';

const pair = (below, above, gain, limits = true) =>
  [
    { from: 0, to: below, gain },
    { from: above, to: 1, gain: 1 - gain },
  ].map((band) => (limits ? { ...band, ...(band.gain ? { rippleDb: 0.5 } : { attenuationDb: 35 }) } : band));
const quick = { kind: 'masking', options: { effort: 0 } };
const fixed = {
  kind: 'masking',
  bands: pair(0.6, 0.63, 1, false),
  factor: 6,
  taps: { base: 19, mask: 17, complementMask: 13 },
};

const errorOf = (taps, { from, to, gain }) =>
  largest(
    sampled(Math.PI * from, Math.PI * to, 8 * taps.length, (at) => Math.abs(magnitude(taps, at) - gain)),
  );

function expectMet({ spec, status, taps, network, filters, figures }) {
  expect(status).toBe('met');
  expect(largestDifference(expandNetwork(network, filters), taps)).toBeLessThan(1e-13);
  for (const band of spec.bands) {
    const error = errorOf(taps, band);
    if (band.gain) expect(20 * Math.log10((1 + error) / (1 - error))).toBeLessThanOrEqual(band.rippleDb);
    else expect(-20 * Math.log10(error)).toBeGreaterThanOrEqual(band.attenuationDb);
  }
  expect(figures.multipliers).toBeLessThan(figures.directMultipliers);
}

describe.each(['interpolated', 'basic', 'serial', 'two-stage'])('the structure %s', (structure) => {
  test.each([
    [0.12, 0.14, 1],
    [0.12, 0.14, 0],
    [0.83, 0.85, 1],
    [0.83, 0.85, 0],
  ])('meets a transition from %f to %f, with gain %i below it', async (below, above, gain) => {
    const result = await design({ ...quick, structure, bands: pair(below, above, gain) });
    expectMet(result);
    expect(result.taps).toEqual(result.taps.toReversed());
  });
});

test('the joint design beats those by one subfilter at a time, by either solver', async () => {
  const errorBy = async (fields) => (await design({ ...fixed, ...fields })).figures.error;
  const alone = Math.min(await errorBy({ method: 'separate' }), await errorBy({ method: 'critical-bands' }));
  const transcribed = await design({ ...fixed, solver: 'lbfgs' });
  expect(transcribed.run.route).toEqual(['constraint-transcription']);
  for (const error of [await errorBy({}), transcribed.figures.error])
    expect(error).toBeLessThan(0.95 * alone);
});

test.each(['separate', 'critical-bands'])('the method %s searches too', async (method) => {
  expectMet(await design({ ...quick, method, structure: 'basic', bands: pair(0.6, 0.63, 1) }));
});

test('more effort gives fewer multipliers, and the same bytes each time', async () => {
  const spec = { kind: 'masking', bands: pair(0.3, 0.33, 1), options: { effort: 0.03 } };
  const [first, second, hasty] = [
    await design(spec),
    await design(spec),
    await design({ ...spec, ...quick }),
  ];
  expectMet(first);
  expect(formatDesign(first)).toBe(formatDesign(second));
  expect(first.figures.multipliers).toBeLessThan(
    Math.min(first.figures.coefficients, hasty.figures.multipliers),
  );
});

test('a low delay is the group delay, and beats every linear-phase filter of that delay and cost', async () => {
  const delay = 38;
  const low = await design({ ...fixed, delay });
  const phase = (at) =>
    Math.atan2(
      ...[Math.sin, Math.cos].map((wave) =>
        low.taps.reduce((total, tap, n) => total + tap * wave((n - delay) * at), 0),
      ),
    );
  const strays = sampled(0, 0.6 * Math.PI, 2000, (at) => (phase(at + 1e-6) - phase(at - 1e-6)) / 2e-6);
  expect(low.delay).toBe(delay);
  expect(Math.abs(strays.reduce((a, b) => a + b) / strays.length)).toBeLessThan(0.05);
  expect(largest(strays.map(Math.abs)) / low.figures.groupDelayError).toBeCloseTo(1, 1);
  expect(low.figures.groupDelayError).toBeLessThan(0.25 * delay);
  // Whatever its structure, a linear-phase filter of this delay is no better than the direct optimum of that length.
  const direct = await design({ kind: 'fir', bands: fixed.bands, taps: 2 * delay + 1 });
  expect(low.figures.multipliers).toBeLessThanOrEqual(direct.figures.multipliers);
  expect(low.figures.error).toBeLessThan(direct.figures.error);
});

test('it warns when a direct filter is cheaper', async () => {
  const result = await design({
    ...fixed,
    bands: pair(0.6, 0.63, 1),
    taps: { base: 41, mask: 81, complementMask: 81 },
    method: 'separate',
  });
  expect(result.warnings.join()).toMatch(/A direct filter is cheaper: \d+ multipliers, where this needs 103/);
});

test('limits out of reach give the closest design, and advice', async () => {
  const { status, checks } = await design({
    ...fixed,
    bands: pair(0.6, 0.63, 1),
    taps: { base: 7, mask: 5, complementMask: 5 },
  });
  expect(status).toBe('missed');
  expect(checks[1].advice).toMatch(/leave taps or factor to the search/);
});

test.each([
  [{ factor: 5 }, /factor is 5, which puts the transition on the edge of an image.*Give 4 or 6/],
  [{ taps: { ...fixed.taps, base: 20 } }, /taps.base is 20.*Give 19 or 21/],
  [{ taps: { ...fixed.taps, mask: 16 } }, /differ by half a sample. Give 12 or 14/],
  [
    {
      bands: [
        ...pair(0.3, 0.4, 1, false).map((band) => ({ ...band, to: Math.min(band.to, 0.5) })),
        { from: 0.6, to: 1, gain: 1 },
      ],
    },
    /bands has 3.*kind "fir"/,
  ],
  [{ taps: { base: 19 } }, /taps has no mask/],
  [{ structure: 'interpolated' }, /the structure "interpolated" has base, mask/],
  [{ delay: 5 }, /the masks alone delay by 8/],
  [{ delay: 100 }, /above the 62 of linear phase/],
])('%j is refused', async (fields, message) => {
  await expect(design({ ...fixed, ...fields })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

test('flags ask for masking', () => {
  const { stdout } = tapwright(
    'design highpass --stop 0.3 --pass 0.33 --attenuation-db 30 --factor 4,2 --option effort=0 --json'.split(
      ' ',
    ),
  );
  expect(JSON.parse(stdout)).toMatchObject({ status: 'met', spec: { kind: 'masking', factor: [4, 2] } });
});

describe('a bank', () => {
  const bank = { kind: 'cosine-bank', method: 'masking' };

  test.each([
    { channels: 16, attenuationDb: 70, distortion: 2e-3, options: { effort: 0, stages: 1 } },
    {
      channels: 12,
      attenuationDb: 50,
      aliasing: 1e-4,
      stopbandEdge: 0.1,
      options: { effort: 0.01, stages: 2 },
    },
    { channels: 8, taps: 96, distortion: 1e-3 },
  ])('meets %j in simulation', async (fields) => {
    const { status, prototype, filters, network, delay, figures } = await design({ ...bank, ...fields });
    const {
      channels,
      stopbandEdge = 1 / channels,
      attenuationDb = 70,
      distortion = 1e-3,
      aliasing = 1,
    } = fields;
    expect(status).toBe('met');
    expect(prototype.length).toBe(fields.taps ?? figures.taps);
    expect(largestDifference(expandNetwork(network, filters), prototype)).toBeLessThan(1e-15);
    const simulated = bankFigures(prototype, channels, delay, Math.PI * stopbandEdge);
    expect(simulated.attenuationDb).toBeGreaterThanOrEqual(attenuationDb);
    expect(simulated.distortion).toBeLessThanOrEqual(distortion);
    expect(simulated.aliasing).toBeLessThanOrEqual(aliasing);
    expect(figures.multipliers).toBeLessThan(prototype.length / 3);
  });

  test.each([
    [{ perfect: true }, /only comes close/],
    [{ distortion: 0 }, /distortion is 0/],
    [{ options: { factor: 16 } }, /Give at most 12/],
    [{ options: { factor: 7, stages: 2 } }, /no prime. Give options.factor 6/],
    [{ channels: 2 }, /too high to stretch/],
  ])('refuses %j', async (fields, message) => {
    await expect(design({ ...bank, channels: 16, attenuationDb: 60, ...fields })).rejects.toThrow(message);
  });
});
