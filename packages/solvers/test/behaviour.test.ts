import { affine, knownProblems, leastSquares, linear, quadratic, solve } from '@tapwright/core';
import { diagonal, dot, fromRows, multiplyTransposedVector, multiplyVector } from '@tapwright/kernels';
import { describe, expect, test, vi } from 'vitest';
import { randomVector } from '../../../test/support.ts';
import { mapping, smooth, vector } from '../../core/src/conformance/case.ts';
import { rosenbrock } from '../../core/src/conformance/unconstrained.ts';
import * as all from '../src/index.ts';
import { positionAt, wolfeSearch } from '../src/line-search.ts';

const { bisection, brent, glpk, highs, interiorPoint, lbfgs, nelderMead, powell, sqp } = all;
const known = (name) => knownProblems().find(({ problem }) => problem.name.startsWith(name)).problem;

describe.each([interiorPoint, sqp, glpk, highs])('$name', (solver) => {
  test.each([1, 2, 3])('solves a random linear program built around its optimum, seed %i', async (seed) => {
    const [size, count] = [20, 60];
    const rows = { rows: count, columns: size, data: randomVector(count * size, seed) };
    const optimum = randomVector(size, seed + 10);
    const multipliers = randomVector(count, seed + 20).map((draw, i) => (i < size ? 1.5 + draw : 0));
    const offsets = multiplyVector(rows, optimum).map((value, i) => -value - (i < size ? 0 : 0.5));
    const costs = multiplyTransposedVector(rows, multipliers).map((value) => -value);
    const constraints = [
      { name: 'rows', kind: 'inequality', function: affine(rows, offsets), tolerance: 1e-11 },
    ];
    const result = await solve(
      { name: 'random', start: new Float64Array(size), objective: linear(costs), constraints },
      solver,
    );
    expect(result.feasible).toBe(true);
    expect(result.objective).toBeCloseTo(dot(costs, optimum), 5);
  });
});

describe.each([sqp, lbfgs])('$name', (solver) => {
  test('stalls on a wrong gradient, and claims no optimum', async () => {
    const { value, gradient } = rosenbrock();
    const objective = { value, gradient: (x) => gradient(x).map((entry) => -entry) };
    expect(await solve({ name: 'wrong', start: vector(-1.2, 1), objective }, solver)).toMatchObject({
      stop: 'stalled',
      status: 'feasible',
    });
  });
});

test.each([sqp, lbfgs, nelderMead, powell])(
  '$name takes back a step to where the objective is NaN',
  async (solver) => {
    const objective = smooth(
      ([x]) => x - Math.log(x) / 100,
      ([x]) => [1 - 0.01 / x],
    );
    expect((await solve({ name: 'barrier', start: vector(5), objective }, solver)).point[0]).toBeCloseTo(
      0.01,
      4,
    );
  },
);

test("sqp converges on Maratos's example in a few full steps", async () => {
  const curvature = (_, [weight]) => diagonal(vector(2 * weight, 2 * weight));
  const circle = {
    ...mapping(
      ([x, y]) => [x * x + y * y - 1],
      ([x, y]) => [[2 * x, 2 * y]],
    ),
    curvature,
  };
  const objective = {
    ...smooth(
      ([x, y]) => 2 * (x * x + y * y - 1) - x,
      ([x, y]) => [4 * x - 1, 4 * y],
    ),
    hessian: () => diagonal(vector(4, 4)),
  };
  const constraints = [{ name: 'circle', kind: 'equality', function: circle }];
  const result = await solve(
    { name: 'Maratos', start: vector(Math.cos(0.5), Math.sin(0.5)), objective, constraints },
    sqp,
  );
  expect(result.objective).toBeCloseTo(-1, 7);
  expect(result.iterations).toBeLessThanOrEqual(6);
});

test('interior-point says which constraint it cannot take, and claims no optimum of a saddle', async () => {
  expect(interiorPoint.needs(known('HS 22'))).toContain('"inequality" is not linear');
  const saddle = {
    name: 'saddle',
    start: vector(0, 0),
    objective: quadratic(
      fromRows([
        [1, 0],
        [0, -1],
      ]),
      vector(0, 0),
    ),
  };
  expect(await solve(saddle, interiorPoint)).toMatchObject({
    stop: 'stalled',
    message: expect.stringContaining('not convex'),
  });
});

test.each([1e-6, 1, 1e6])(
  'the line search meets both strong Wolfe conditions from a step %d times too long',
  (factor) => {
    const objective = rosenbrock();
    const from = positionAt(objective, vector(-1.2, 1));
    const direction = from.gradient.map((entry) => -1e-3 * factor * entry);
    const found = [
      ...(function* () {
        yield yield* wolfeSearch(objective, from, direction);
      })(),
    ].at(-1);
    const step = found.x.map((entry, i) => entry - from.x[i]);
    expect(found.value).toBeLessThanOrEqual(from.value + 1e-4 * dot(from.gradient, step));
    expect(Math.abs(dot(found.gradient, step))).toBeLessThanOrEqual(0.9 * Math.abs(dot(from.gradient, step)));
  },
);

test("brent's parabolas need far fewer values than bisection", async () => {
  const problem = { ...known('x log x'), objective: { value: ([x]) => x * Math.log(x) } };
  const [parabolic, halving] = [await solve(problem, brent), await solve(problem, bisection)];
  expect(parabolic.point[0]).toBeCloseTo(1 / Math.E, 7);
  expect(parabolic.evaluations.values).toBeLessThan(halving.evaluations.values / 2);
});

test("powell's directions become conjugate: a narrow diagonal valley takes few rounds", async () => {
  const objective = { value: ([x, y, z]) => 1 + (x + y + z - 3) ** 2 + 1e4 * ((x - y) ** 2 + (y - z) ** 2) };
  const result = await solve({ name: 'valley', start: vector(5, 4, 7), objective }, powell, {
    budget: { iterations: 12 },
  });
  expect(result.objective).toBeCloseTo(1, 6);
});

test.each([
  ['highs', 'the best quintic', ['linear-program']],
  ['lbfgs', 'the best quintic', ['power-norm']],
  ['pocs', 'the best quintic', ['sets']],
  ['eigen', 'a line through', ['rayleigh-quotient']],
  ['newton', 'HS 22', ['augmented-lagrangian']],
  ['sqp', 'HS 22', []],
])('%s reaches %s by %j', async (solver, name, route) => {
  expect(await solve(known(name), all[solver])).toMatchObject({ solver, route });
});

test('without glpk.js, the error says how to install it', async () => {
  vi.resetModules();
  vi.doMock('glpk.js/node', () => Promise.reject(new Error('not found')));
  await expect((await import('../src/linear/glpk.ts')).glpk.load()).rejects.toThrow('npm install glpk.js');
});

test('interior-point keeps equalities apart under residuals of very unequal weight', async () => {
  // In the residuals' own scale these two equalities are parallel to within 1e-14.
  const equalities = affine(fromRows([vector(1, 1, 0), vector(1, 0, 1)]), vector(-3, -4));
  const result = await solve(
    {
      name: 'graded',
      start: vector(0, 0, 0),
      objective: leastSquares(affine(diagonal(vector(1e-14, 1, 1)))),
      constraints: [{ name: 'sums', kind: 'equality', function: equalities, tolerance: 1e-10 }],
    },
    interiorPoint,
  );
  [3.5, -0.5, 0.5].forEach((entry, i) => expect(result.point[i]).toBeCloseTo(entry, 10));
});
