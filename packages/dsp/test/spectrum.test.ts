import { finish, rowOf } from '@tapwright/kernels';
import { expect, test } from 'vitest';
import { largest, magnitude, sampled } from '../../../test/brute-force.ts';
import { largestDifference, randomVector } from '../../../test/support.ts';
import {
  bandEnergy,
  fold,
  kaiserBeta,
  kaiserWindow,
  slepianSequences,
  Spectrum,
  unfold,
  windowedLowpass,
} from '../src/index.ts';

test.each([1, 2, 7, 64, 129])('the response of %i random taps is the sum that defines it', (length) => {
  const taps = randomVector(length, length);
  const spectrum = new Spectrum(taps);
  for (const frequency of [0, 1e-9, 0.123, 1, Math.PI / 2, 3.1, Math.PI]) {
    const sumOf = (wave) =>
      taps.reduce((sum, tap, n) => sum + tap * wave(frequency * (n - (length - 1) / 2)), 0);
    expect(spectrum.real(Float64Array.of(frequency))[0]).toBeCloseTo(sumOf(Math.cos), 11);
    expect(spectrum.imaginary(Float64Array.of(frequency))[0]).toBeCloseTo(-sumOf(Math.sin), 11);
  }
});

/** Taps whose response is T_degree(scale × cos(ω/2)): equal lobes of height 1, at known places. */
function dolphChebyshev(degree, scale) {
  let [previous, current] = [[1], [scale / 2, scale / 2]];
  for (let order = 2; order <= degree; order++) {
    const [older, old] = [previous, current];
    [previous, current] = [
      old,
      Array.from(
        { length: order + 1 },
        (_, n) => scale * ((old[n] ?? 0) + (old[n - 1] ?? 0)) - (older[n - 1] ?? 0),
      ),
    ];
  }
  return Float64Array.from(current);
}

test.each([40, 120, 200])(
  'every lobe of a stopband %i dB deep is found, the narrow ones at its edge too',
  (depth) => {
    const degree = 62;
    const scale = Math.cosh(Math.acosh(10 ** (depth / 20)) / degree);
    const expected = Array.from(
      { length: degree / 2 + 1 },
      (_, k) => 2 * Math.acos(Math.cos((k * Math.PI) / degree) / scale),
    );
    const { points, sizes } = new Spectrum(dolphChebyshev(degree, scale)).peaks(expected[0], Math.PI);
    expect(largestDifference(points, expected)).toBeLessThan(1e-3);
    expect(
      largestDifference(
        sizes,
        expected.map(() => 1),
      ),
    ).toBeLessThan(1e-9 + 1e-14 * 10 ** (depth / 20));
  },
);

test.each([
  [0, Math.PI],
  [0.5, 0.501],
  [1, 1],
  [2, 2.4],
])('the extremes from %d to %d bound a dense sampling closely', (from, to) => {
  const taps = randomVector(40, 3);
  const dense = sampled(from, to, 40_000, (frequency) => magnitude(taps, frequency));
  const spectrum = new Spectrum(taps);
  expect(spectrum.largest(from, to)).toBeCloseTo(largest(dense), 5);
  expect(spectrum.smallest(from, to)).toBeCloseTo(-largest(dense.map((size) => -size)), 4);
});

test("energy obeys Parseval's theorem, and keeps its digits at 1e-24", () => {
  const taps = randomVector(33, 5);
  expect(bandEnergy(taps, 0, Math.PI)).toBeCloseTo(
    Math.PI * taps.reduce((sum, tap) => sum + tap * tap, 0),
    7,
  );
  // |H| = cos⁸(ω/2), so within d of π the energy is close to d¹⁷/(17 × 2¹⁶).
  const binomial = Float64Array.of(1, 8, 28, 56, 70, 56, 28, 8, 1).map((tap) => tap / 256);
  expect(bandEnergy(binomial, Math.PI - 0.09, Math.PI) / (0.09 ** 17 / (17 * 2 ** 16))).toBeCloseTo(0.995, 2);
});

test("a Kaiser lowpass reaches the attenuation of Kaiser's formulas", () => {
  expect(kaiserWindow(3, 1)[0]).toBeCloseTo(1 / 1.2660658777520084, 15);
  const taps = windowedLowpass(kaiserWindow(101, kaiserBeta(80)), 1);
  const halfWidth = (80 - 7.95) / (2.285 * 100) / 2;
  expect(-20 * Math.log10(new Spectrum(taps).largest(1 + halfWidth, Math.PI))).toBeCloseTo(80, -0.5);
});

test.each([
  [16, false],
  [16, true],
  [17, true],
])("Slepian sequences of length %i (symmetric: %s) are the band's eigenvectors", (length, symmetric) => {
  const edge = 0.5;
  const rows = finish(slepianSequences(length, edge, 3, symmetric));
  const shares = [0, 1, 2].map((k) => {
    const sequence = symmetric ? unfold(rowOf(rows, k), length) : rowOf(rows, k);
    const image = sequence.map((_, n) =>
      sequence.reduce(
        (sum, entry, m) => sum + (entry * (n === m ? edge : Math.sin(edge * (n - m)) / (n - m))) / Math.PI,
        0,
      ),
    );
    const share = bandEnergy(sequence, 0, edge) / Math.PI;
    expect(
      largestDifference(
        image,
        sequence.map((entry) => share * entry),
      ),
    ).toBeLessThan(1e-9);
    if (symmetric) expect(largestDifference(fold(sequence), rowOf(rows, k))).toBeLessThan(1e-15);
    return share;
  });
  expect(shares[0]).toBeGreaterThan(0.99);
  expect(shares).toEqual(shares.toSorted((a, b) => b - a));
});

test.each([140_000, 140_001])(
  'a spectrum of %i taps, which is taken in pieces, has the peaks of its closed form',
  (length) => {
    // Two taps make |cos|, with a peak at every multiple of 2π over their distance.
    const spectrum = new Spectrum(new Float64Array(length).with(0, 1).with(-1, 0.5));
    const { points, sizes } = spectrum.peaks(0, 3);
    const turns = Array.from(points.subarray(0, -1), (point) =>
      Math.round((point * (length - 1)) / (2 * Math.PI)),
    );
    expect(turns.every((turn, i) => turn === i)).toBe(true);
    expect(Math.abs(turns.length - (3 * length) / (2 * Math.PI))).toBeLessThan(1.5);
    expect(sizes.subarray(0, -1).every((size) => Math.abs(size - 1.5) < 1e-7)).toBe(true);
    const at = Float64Array.of(0.1, 3.1);
    for (const [part, wave, factor] of [
      ['real', Math.cos, 1.5],
      ['imaginary', Math.sin, 0.5],
    ])
      spectrum[part](at).forEach((value, i) =>
        expect(value).toBeCloseTo(factor * wave((at[i] * (length - 1)) / 2), 8),
      );
  },
);
