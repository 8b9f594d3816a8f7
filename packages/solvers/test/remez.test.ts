import { minimax, solve } from '@tapwright/core';
import { barycentric, finish, interpolateAt, linspace } from '@tapwright/kernels';
import { expect, test } from 'vitest';
import { largestDifference } from '../../../test/support.ts';
import { interiorPoint, remez } from '../src/index.ts';
import { equilibrium } from '../src/remez/equilibrium.ts';
import { approximationBand, powers, rowsOf } from '../../core/src/conformance/case.ts';

function problemOf(size, from, to, basis, target, polynomial) {
  const band = {
    ...approximationBand(from, to, basis, (t) => [target(t)]),
    alternation: { intervals: [[from, to]], polynomial },
  };
  return { name: 'approximation', start: new Float64Array(size), objective: minimax(band) };
}

test('the best line to eˣ has its closed form', async () => {
  const slope = Math.E - 1;
  const { point, status } = await solve(problemOf(2, 0, 1, powers(2), Math.exp), remez);
  expect(status).toBe('globally-optimal');
  expect(largestDifference(point, [(Math.E - slope * Math.log(slope)) / 2, slope])).toBeLessThan(1e-8);
});

test("by interpolation, 1/(t − 2) has Chebyshev's error", async () => {
  // The variables are the polynomial's values at these nodes.
  const nodes = linspace(0, Math.PI, 9).map(Math.cos);
  const lagrange = finish(barycentric(nodes));
  const basis = (t) => [
    Array.from(
      nodes,
      (_, k) => finish(interpolateAt(lagrange, new Float64Array(9).with(k, 1), Float64Array.of(t)))[0],
    ),
  ];
  const same = (values) => values;
  const form = {
    abscissae: same,
    points: same,
    weights: (points) => points.map(() => 1),
    nodes,
    variables: same,
  };
  const { objective } = await solve(
    problemOf(9, -1, 1, basis, (t) => 1 / (t - 2), form),
    remez,
  );
  expect(objective / ((2 - Math.sqrt(3)) ** 8 / 3)).toBeCloseTo(1, 6);
});

const exponentials = problemOf(
  4,
  0,
  2,
  (t) => [[0.5, 1, 2, 4].map((rate) => Math.exp(-rate * t))],
  (t) => 1 / (1 + t),
);

test('a basis of exponentials gives the optimum that a linear program does', async () => {
  expect(
    (await solve(exponentials, remez)).objective / (await solve(exponentials, interiorPoint)).objective,
  ).toBeCloseTo(1, 6);
});

test('a budget that ends first is no success', async () => {
  expect(await solve(exponentials, remez, { budget: { iterations: 1 } })).toMatchObject({
    stop: 'iteration-budget',
    status: 'feasible',
  });
});

test('it says what it needs', () => {
  expect(remez.needs({ objective: minimax(approximationBand(0, 1, powers(2), () => [1])) })).toContain(
    'alternate',
  );
  expect(remez.needs({ ...exponentials, constraints: [rowsOf('equality', [[1, 0, 0, 0, 0]])] })).toContain(
    'without constraints',
  );
});

test('the equilibrium measure of two intervals is the arcsine law pulled back through t²', () => {
  const [left, right] = equilibrium(
    [
      [-1, -0.3],
      [0.3, 1],
    ],
    1e6,
    [1],
  );
  const fractions = linspace(0, 1, 7);
  const expected = fractions.map((fraction) =>
    Math.sqrt(0.09 + 0.91 * Math.sin((Math.PI * fraction) / 2) ** 2),
  );
  expect(left.mass).toBeCloseTo(0.5, 6);
  expect(largestDifference(right.quantiles(fractions, 5e5), expected)).toBeLessThan(1e-3);
});

test('the measure of three intervals is the arcsine law pulled back through a cubic, on few cells', () => {
  // These are the three places at which 4x³ − 3x takes a value, from left to right.
  const root = (branch, value) => Math.cos((Math.acos(value) + 2 * Math.PI * [1, 2, 0][branch]) / 3);
  const signs = [1, -1, 1];
  const shares = equilibrium(
    signs.map((sign, branch) => [root(branch, -0.8 * sign), root(branch, 0.8 * sign)]),
    100,
    [1, 1],
  );
  const fractions = linspace(0, 1, 7);
  signs.forEach((sign, branch) => {
    const expected = fractions.map((fraction) => root(branch, -0.8 * sign * Math.cos(Math.PI * fraction)));
    expect(shares[branch].mass).toBeCloseTo(1 / 3, 4);
    expect(largestDifference(shares[branch].quantiles(fractions, 33), expected)).toBeLessThan(1e-3);
  });
});
