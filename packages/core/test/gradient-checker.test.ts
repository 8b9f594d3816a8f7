import { fromRows } from '@tapwright/kernels';
import { expect, test } from 'vitest';
import { affine, checkGradients, leastSquares, linear, minimax, quadratic } from '../src/index.ts';

const start = Float64Array.of(0.7, -1.3);
const curved = {
  values: ([x, y]) => Float64Array.of(x * y, Math.sin(x)),
  jacobian: ([x, y]) =>
    fromRows([
      [y, x],
      [Math.cos(x), 0],
    ]),
  curvature: ([x], [first, second]) =>
    fromRows([
      [-second * Math.sin(x), first],
      [first, 0],
    ]),
};
const failures = (problem) =>
  checkGradients({ name: 'sample', start, objective: linear(start), ...problem }).checks.filter(
    ({ error }) => error > 1e-6,
  );
const constrainedBy = (part) => ({ constraints: [{ name: 'rule', kind: 'equality', function: part }] });

test.each([
  ['linear', linear(Float64Array.of(2, 3))],
  [
    'quadratic',
    quadratic(
      fromRows([
        [2, 1],
        [1, 3],
      ]),
      Float64Array.of(1, -1),
    ),
  ],
  [
    'linear least squares',
    leastSquares(
      affine(
        fromRows([
          [1, 2],
          [3, 4],
          [5, 7],
        ]),
        Float64Array.of(1, 0, -1),
      ),
    ),
  ],
  ['nonlinear least squares', leastSquares(curved)],
])('the %s objective has the right derivatives', (name, objective) => {
  const report = checkGradients({ name, start, objective });
  expect(report.checks.length).toBeGreaterThan(0);
  expect(report.passed).toBe(true);
});

test('the gradient of a minimax objective is that of its highest peak', () => {
  const at = (points) => affine(fromRows(Array.from(points, (t) => [1, t])));
  const grid = Float64Array.of(0, 3);
  const objective = minimax({
    components: 1,
    grid,
    at,
    peaks: (x) => ({ points: grid, sizes: at(grid).values(x).map(Math.abs) }),
  });
  expect(failures({ objective: { value: objective.value, gradient: objective.gradient } })).toEqual([]);
  expect([...objective.gradient(start)]).toEqual([-1, -3]);
});

test.each([
  [
    'objective gradient',
    0,
    1,
    { objective: { value: ([x, y]) => x * y, gradient: ([x, y]) => Float64Array.of(y, 1.0001 * x) } },
  ],
  [
    'rule Jacobian',
    1,
    0,
    constrainedBy({
      values: curved.values,
      jacobian: ([x, y]) =>
        fromRows([
          [y, x],
          [NaN, 0],
        ]),
    }),
  ],
  [
    'rule curvature',
    0,
    0,
    constrainedBy({
      ...curved,
      curvature: (x, [first]) =>
        fromRows([
          [0, first],
          [first, 0],
        ]),
    }),
  ],
])('a wrong %s is found and placed', (name, row, column, problem) => {
  expect(failures(problem)).toMatchObject([{ name, row, column }]);
});

test('a false claim of linearity is found', () => {
  expect(failures(constrainedBy({ ...curved, linear: true }))).toMatchObject([{ name: 'rule linearity' }]);
});
