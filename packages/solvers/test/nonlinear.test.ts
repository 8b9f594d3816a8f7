// Numbered problems are from Hock and Schittkowski, "Test examples for nonlinear programming codes" (1981).
import { checkGradients, leastSquares, minimax, solve } from '@tapwright/core';
import { fromRows } from '@tapwright/kernels';
import { expect, test } from 'vitest';
import { largestDifference } from '../../../test/support.ts';
import { sqp } from '../src/index.ts';
import { rowsOf, vector } from './support.ts';

const smooth = (value, gradient) => ({ value, gradient: (x) => Float64Array.from(gradient(x)) });
const mapping = (values, jacobian) => ({
  values: (x) => Float64Array.from(values(x)),
  jacobian: (x) => fromRows(jacobian(x)),
});
const rule = (kind, values, jacobian) => ({ name: kind, kind, function: mapping(values, jacobian) });
const rosenbrock = leastSquares(
  mapping(
    ([x, y]) => [10 * (y - x * x), 1 - x],
    ([x]) => [
      [-20 * x, 10],
      [-1, 0],
    ],
  ),
);
const box = (count, low, high) =>
  rowsOf(
    'inequality',
    Array.from({ length: count }, (_, i) => [
      new Array(count).fill(0).with(i, -1).concat(low),
      new Array(count).fill(0).with(i, 1).concat(-high),
    ]).flat(),
  );

/** The largest of three functions, as a band of three points: Charalambous and Bandler's second problem. */
const threeFunctions = mapping(
  ([x, y]) => [x * x + y ** 4, (2 - x) ** 2 + (2 - y) ** 2, 2 * Math.exp(y - x)],
  ([x, y]) => [
    [2 * x, 4 * y ** 3],
    [2 * x - 4, 2 * y - 4],
    [-2 * Math.exp(y - x), 2 * Math.exp(y - x)],
  ],
);
const threePoints = {
  components: 1,
  grid: vector(0, 1, 2),
  peaks: (x) => ({ points: vector(0, 1, 2), sizes: threeFunctions.values(x) }),
  at: (points) =>
    mapping(
      (x) => points.map((i) => threeFunctions.values(x)[i]),
      (x) => Array.from(points, (i) => threeFunctions.jacobian(x).data.slice(2 * i, 2 * i + 2)),
    ),
};

const problems = {
  "Rosenbrock's valley, as residuals": { start: [-1.2, 1], objective: rosenbrock, optimum: [1, 1], value: 0 },
  "Rosenbrock's valley, by its gradient alone": {
    start: [-1.2, 1],
    objective: smooth(rosenbrock.value, rosenbrock.gradient),
    optimum: [1, 1],
    value: 0,
  },
  6: {
    start: [-1.2, 1],
    objective: smooth(
      ([x]) => (1 - x) ** 2,
      ([x]) => [2 * x - 2, 0],
    ),
    constraints: [
      rule(
        'equality',
        ([x, y]) => [10 * (y - x * x)],
        ([x]) => [[-20 * x, 10]],
      ),
    ],
    optimum: [1, 1],
    value: 0,
  },
  7: {
    start: [2, 2],
    objective: smooth(
      ([x, y]) => Math.log(1 + x * x) - y,
      ([x]) => [(2 * x) / (1 + x * x), -1],
    ),
    constraints: [
      rule(
        'equality',
        ([x, y]) => [(1 + x * x) ** 2 + y * y - 4],
        ([x, y]) => [[4 * x * (1 + x * x), 2 * y]],
      ),
    ],
    optimum: [0, Math.sqrt(3)],
    value: -Math.sqrt(3),
  },
  10: {
    start: [-10, 10],
    objective: smooth(
      ([x, y]) => x - y,
      () => [1, -1],
    ),
    constraints: [
      rule(
        'inequality',
        ([x, y]) => [3 * x * x - 2 * x * y + y * y - 1],
        ([x, y]) => [[6 * x - 2 * y, 2 * y - 2 * x]],
      ),
    ],
    optimum: [0, 1],
    value: -1,
  },
  15: {
    start: [0.4, 3],
    objective: rosenbrock,
    constraints: [
      rule(
        'inequality',
        ([x, y]) => [1 - x * y, -x - y * y, x - 0.5],
        ([x, y]) => [
          [-y, -x],
          [-1, -2 * y],
          [1, 0],
        ],
      ),
    ],
    optimum: [0.5, 2],
    value: 306.5,
  },
  39: {
    start: [2, 2, 2, 2],
    objective: smooth(
      ([x]) => -x,
      () => [-1, 0, 0, 0],
    ),
    constraints: [
      rule(
        'equality',
        ([a, b, c, d]) => [b - a ** 3 - c * c, a * a - b - d * d],
        ([a, , c, d]) => [
          [-3 * a * a, 1, -2 * c, 0],
          [2 * a, -1, 0, -2 * d],
        ],
      ),
    ],
    optimum: [1, 1, 0, 0],
    value: -1,
  },
  71: {
    start: [1, 5, 5, 1],
    objective: smooth(
      ([a, b, c, d]) => a * d * (a + b + c) + c,
      ([a, b, c, d]) => [d * (2 * a + b + c), a * d, a * d + 1, a * (a + b + c)],
    ),
    constraints: [
      rule(
        'inequality',
        ([a, b, c, d]) => [25 - a * b * c * d],
        ([a, b, c, d]) => [[-b * c * d, -a * c * d, -a * b * d, -a * b * c]],
      ),
      rule(
        'equality',
        (x) => [x.reduce((sum, entry) => sum + entry * entry, -40)],
        (x) => [x.map((entry) => 2 * entry)],
      ),
      box(4, 1, 5),
    ],
    optimum: [1, 4.7429994, 3.8211503, 1.3794082],
    value: 17.0140173,
  },
  'a minimax of three functions': {
    start: [1, -0.1],
    objective: minimax(threePoints),
    optimum: [1.139038, 0.89956],
    value: 1.9522245,
  },
};

test.each(Object.entries(problems))('%s', async (name, { start, optimum, value, ...rest }) => {
  const problem = { name, start: Float64Array.from(start), ...rest };
  expect(checkGradients(problem).passed).toBe(true);
  const result = await solve(problem, sqp);
  expect(result).toMatchObject({ stop: 'converged', status: 'locally-optimal' });
  expect(Math.abs(result.objective - value)).toBeLessThan(1e-6 * Math.max(1, Math.abs(value)));
  expect(largestDifference(result.point, optimum)).toBeLessThan(1e-3);
});

test("Maratos's example converges in a few full steps", async () => {
  const circle = {
    ...mapping(
      ([x, y]) => [x * x + y * y - 1],
      ([x, y]) => [[2 * x, 2 * y]],
    ),
    curvature: (_, [weight]) =>
      fromRows([
        [2 * weight, 0],
        [0, 2 * weight],
      ]),
  };
  const objective = {
    ...smooth(
      ([x, y]) => 2 * (x * x + y * y - 1) - x,
      ([x, y]) => [4 * x - 1, 4 * y],
    ),
    hessian: () =>
      fromRows([
        [4, 0],
        [0, 4],
      ]),
  };
  const constraints = [{ name: 'circle', kind: 'equality', function: circle }];
  const result = await solve(
    { name: 'Maratos', start: vector(Math.cos(0.5), Math.sin(0.5)), objective, constraints },
    sqp,
  );
  expect(result.objective).toBeCloseTo(-1, 7);
  expect(result.iterations).toBeLessThanOrEqual(6);
});

test('two discs that do not meet are found infeasible', async () => {
  const discs = rule(
    'inequality',
    ([x, y]) => [x * x + y * y - 1, (x - 3) ** 2 + y * y - 1],
    ([x, y]) => [
      [2 * x, 2 * y],
      [2 * x - 6, 2 * y],
    ],
  );
  const result = await solve(
    { name: 'discs', start: vector(0, 1), objective: rosenbrock, constraints: [discs] },
    sqp,
  );
  expect(result).toMatchObject({ stop: 'infeasible', status: 'infeasible' });
  expect(result.violation).toBeCloseTo(1.25, 3);
});

test('a wrong gradient stalls, and is not taken for an optimum', async () => {
  const objective = smooth(rosenbrock.value, (x) => rosenbrock.gradient(x).map((entry) => -entry));
  expect(await solve({ name: 'wrong', start: vector(-1.2, 1), objective }, sqp)).toMatchObject({
    stop: 'stalled',
    status: 'feasible',
  });
});

test('a step into a region where the objective is NaN is taken back', async () => {
  const objective = smooth(
    ([x]) => x - Math.log(x) / 100,
    ([x]) => [1 - 0.01 / x],
  );
  expect((await solve({ name: 'barrier', start: vector(5), objective }, sqp)).point[0]).toBeCloseTo(0.01, 5);
});
