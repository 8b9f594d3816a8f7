import { affine, leastSquares, linear, minimax, quadratic, solve } from '@tapwright/core';
import { diagonal, dot, fromRows, multiplyTransposedVector, multiplyVector } from '@tapwright/kernels';
import { describe, expect, test } from 'vitest';
import { largestDifference, randomVector } from '../../../test/support.ts';
import { interiorPoint, sqp } from '../src/index.ts';
import { approximationBand, powers, rowsOf, vector } from './support.ts';

const nonNegative = (count) => ({
  name: 'signs',
  kind: 'inequality',
  function: affine(diagonal(new Float64Array(count).fill(-1))),
});

const known = {
  // Hillier and Lieberman's Wyndor Glass problem.
  'a linear program': {
    objective: linear(vector(-3, -5)),
    constraints: [
      rowsOf('inequality', [
        [1, 0, -4],
        [0, 2, -12],
        [3, 2, -18],
      ]),
      nonNegative(2),
    ],
    optimum: [2, 6],
    value: -36,
  },
  "Beale's degenerate linear program, on which the simplex method cycles": {
    objective: linear(vector(-0.75, 150, -0.02, 6)),
    constraints: [
      rowsOf('inequality', [
        [0.25, -60, -0.04, 9, 0],
        [0.5, -90, -0.02, 3, 0],
        [0, 0, 1, 0, -1],
      ]),
      nonNegative(4),
    ],
    optimum: [0.04, 0, 1, 0],
    value: -0.05,
  },
  'a transport problem, whose equalities are redundant': {
    objective: linear(vector(1, 3, 2, 1)),
    constraints: [
      rowsOf('equality', [
        [1, 1, 0, 0, -3],
        [0, 0, 1, 1, -2],
        [1, 0, 1, 0, -1],
        [0, 1, 0, 1, -4],
      ]),
      nonNegative(4),
    ],
    optimum: [1, 2, 0, 2],
    value: 9,
  },
  'Hock–Schittkowski 35, a quadratic program': {
    objective: quadratic(
      fromRows([
        [4, 2, 2],
        [2, 4, 0],
        [2, 0, 2],
      ]),
      vector(-8, -6, -4),
    ),
    constraints: [rowsOf('inequality', [[1, 1, 2, -3]]), nonNegative(3)],
    optimum: [4 / 3, 7 / 9, 4 / 9],
    value: 1 / 9 - 9,
  },
  'Hock–Schittkowski 28, least squares under an equality with optimum 0': {
    objective: leastSquares(
      affine(
        fromRows([
          [1, 1, 0],
          [0, 1, 1],
        ]),
      ),
    ),
    constraints: [rowsOf('equality', [[1, 2, 3, -1]])],
    optimum: [0.5, -0.5, 0.5],
    value: 0,
  },
  'a linear cost over a disc': {
    objective: linear(vector(3, 4)),
    constraints: [
      rowsOf('cone', [
        [0, 0, 2],
        [1, 0, -1],
        [0, 1, 0],
      ]),
    ],
    optimum: [-0.2, -1.6],
    value: -7,
  },
  'the smallest circle around three points': {
    objective: linear(vector(0, 0, 1)),
    constraints: [
      [0, 0],
      [6, 0],
      [3, 4],
    ].map(([x, y]) =>
      rowsOf('cone', [
        [0, 0, 1, 0],
        [1, 0, 0, -x],
        [0, 1, 0, -y],
      ]),
    ),
    optimum: [3, 7 / 8, 25 / 8],
    value: 25 / 8,
  },
  'the best polynomial of degree 5 to t⁶, which leaves a Chebyshev polynomial': {
    objective: minimax(approximationBand(-1, 1, powers(6), (t) => [t ** 6])),
    optimum: [1 / 32, 0, -9 / 16, 0, 1.5, 0],
    value: 1 / 32,
  },
  'the steepest cubic within ±1, by the Markov brothers': {
    objective: linear(vector(0, -1, -2, -3)),
    constraints: [
      { name: 'height', kind: 'band', limit: 1, band: approximationBand(-1, 1, powers(4), () => [0]) },
    ],
    optimum: [0, -3, 0, 4],
    value: -9,
  },
  'the centre of an arc, a complex error': {
    objective: minimax(
      approximationBand(
        -1,
        1,
        () => [
          [1, 0],
          [0, 1],
        ],
        (t) => [Math.cos(t), Math.sin(t)],
      ),
    ),
    optimum: [Math.cos(1), 0],
    value: Math.sin(1),
  },
  'the lowest line above a parabola, which touches it at one point': {
    objective: linear(vector(1, 0.3)),
    constraints: [
      { name: 'gap', kind: 'band', limit: 5, band: approximationBand(0, 1, powers(2), (t) => [5 - t * t]) },
    ],
    optimum: [0.09, -0.6],
    value: -0.09,
  },
};

describe.each([interiorPoint, sqp])('$name', (solver) => {
  test.each(Object.entries(known))('%s', async (name, { optimum, value, ...problem }) => {
    const result = await solve({ name, start: new Float64Array(optimum.length), ...problem }, solver);
    expect(result.stop).toBe('converged');
    expect(result.status).toBe(solver === sqp ? 'locally-optimal' : 'globally-optimal');
    expect(Math.abs(result.objective - value)).toBeLessThan(2e-7 * Math.max(1, Math.abs(value)));
    expect(largestDifference(result.point, optimum)).toBeLessThan(1e-3);
  });

  test.each([1e-20, 1e12])('the tolerance is relative: an objective scaled by %d', async (scale) => {
    const { constraints } = known['a linear program'];
    const result = await solve(
      { name: 'scaled', start: vector(0, 0), objective: linear(vector(-3 * scale, -5 * scale)), constraints },
      solver,
    );
    expect(result.objective / scale).toBeCloseTo(-36, 5);
  });

  test.each([1, 2, 3, 4, 5])('a random linear program built around its optimum, seed %i', async (seed) => {
    const [size, count] = [20, 60];
    const rows = { rows: count, columns: size, data: randomVector(count * size, seed) };
    const optimum = randomVector(size, seed + 10);
    const multipliers = randomVector(count, seed + 20).map((draw, i) => (i < size ? 1.5 + draw : 0));
    const offsets = multiplyVector(rows, optimum).map((value, i) => -value - (i < size ? 0 : 0.5));
    const costs = multiplyTransposedVector(rows, multipliers).map((value) => -value);
    const constraints = [{ name: 'rows', kind: 'inequality', function: affine(rows, offsets) }];
    const result = await solve(
      { name: 'random', start: new Float64Array(size), objective: linear(costs), constraints },
      solver,
    );
    expect(result.feasible).toBe(true);
    expect(result.objective).toBeCloseTo(dot(costs, optimum), 5);
  });

  test.each([
    [
      'inequalities',
      [
        rowsOf('inequality', [
          [1, 1, -1],
          [-1, -1, 2],
        ]),
      ],
    ],
    [
      'equalities',
      [
        rowsOf('equality', [
          [1, 1, -1],
          [2, 2, -3],
        ]),
      ],
    ],
    [
      'a disc and a line',
      [
        rowsOf('cone', [
          [0, 0, 1],
          [1, 0, 0],
          [0, 1, 0],
        ]),
        rowsOf('equality', [[1, 1, -2]]),
      ],
    ],
    [
      'a band',
      [{ name: 'fit', kind: 'band', limit: 0.49, band: approximationBand(-1, 1, powers(2), (t) => [t * t]) }],
    ],
  ])('contradictory %s are found infeasible', async (name, constraints) => {
    const objective = quadratic(diagonal(vector(1, 1)), vector(0, 0));
    expect(await solve({ name, start: vector(0, 0), objective, constraints }, solver)).toMatchObject({
      stop: 'infeasible',
      status: 'infeasible',
    });
  });

  test('an unbounded program is called so', async () => {
    const constraints = [rowsOf('inequality', [[1, -1, -1]]), nonNegative(2)];
    const result = await solve(
      { name: 'ray', start: vector(0, 0), objective: linear(vector(-1, -1)), constraints },
      solver,
    );
    expect(result.stop).toBe('unbounded');
  });
});

describe('interior-point', () => {
  test('says which constraint it cannot take', () => {
    const circle = {
      name: 'circle',
      kind: 'equality',
      function: { values: () => vector(0), jacobian: () => fromRows([[0]]) },
    };
    expect(interiorPoint.needs({ objective: linear(vector(1)), constraints: [circle] })).toContain(
      '"circle" is not linear',
    );
    expect(interiorPoint.needs({ objective: { value: Math.cos } })).toContain('quadratic objective');
  });

  test('claims no optimum of a saddle', async () => {
    const result = await solve(
      { name: 'saddle', start: vector(0, 0), objective: quadratic(diagonal(vector(1, -1)), vector(0, 0)) },
      interiorPoint,
    );
    expect(result).toMatchObject({ stop: 'stalled', message: expect.stringContaining('not convex') });
  });
});
