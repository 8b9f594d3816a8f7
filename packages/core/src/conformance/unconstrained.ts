// Numbered problems are from Moré, Garbow and Hillstrom, "Testing unconstrained optimization software" (1981).
import { fromRows, tabulate } from '@tapwright/kernels';
import { affine, leastSquares, quadratic, rayleigh } from '../objectives.ts';
import type { Objective } from '../problem.ts';
import { known, type KnownProblem, mapping, smooth, vector } from './case.ts';

export const rosenbrock = (): Objective =>
  leastSquares(
    mapping(
      ([x, y]) => [10 * (y - x * x), 1 - x],
      ([x]) => [
        [-20 * x, 10],
        [-1, 0],
      ],
    ),
  );

function bard(): Objective {
  const observed = [0.14, 0.18, 0.22, 0.25, 0.29, 0.32, 0.35, 0.39, 0.37, 0.58, 0.73, 0.96, 1.34, 2.1, 4.39];
  const rows = observed.map((y, i) => ({ y, u: i + 1, v: 15 - i, w: Math.min(i + 1, 15 - i) }));
  return leastSquares(
    mapping(
      ([a, b, c]) => rows.map(({ y, u, v, w }) => y - a - u / (v * b + w * c)),
      ([, b, c]) =>
        rows.map(({ u, v, w }) => [-1, (u * v) / (v * b + w * c) ** 2, (u * w) / (v * b + w * c) ** 2]),
    ),
  );
}

/** First differences with both ends held at zero. Their least Rayleigh quotient is 4 sin²(π/(2n + 2)). */
function stringOf(size: number): KnownProblem {
  const root = fromRows(
    Array.from({ length: size + 1 }, (_, i) => tabulate(size, (j) => Number(j === i) - Number(j === i - 1))),
  );
  return known(
    `a string of ${size} beads`,
    new Array<number>(size).fill(1),
    4 * Math.sin(Math.PI / (2 * size + 2)) ** 2,
    { objective: rayleigh(root) },
  );
}

export function unconstrainedProblems(): KnownProblem[] {
  const valley = rosenbrock();
  const line = leastSquares(
    affine(
      fromRows([
        [1, 0],
        [1, 1],
        [1, 2],
      ]),
      vector(-6, 0, 0),
    ),
  );
  const tiny = leastSquares(
    affine(
      fromRows([
        [1e-10, 0],
        [1e-10, 1e-7],
        [1e-10, 2e-7],
      ]),
      vector(-6e-10, 0, 0),
    ),
  );
  return [
    known('MGH 1, Rosenbrock', [-1.2, 1], 0, { objective: valley }),
    known('MGH 1 by its gradient alone', [-1.2, 1], 0, {
      objective: { value: valley.value, gradient: valley.gradient },
    }),
    known('MGH 4, Brown badly scaled', [1, 1], 0, {
      objective: leastSquares(
        mapping(
          ([x, y]) => [x - 1e6, y - 2e-6, x * y - 2],
          ([x, y]) => [
            [1, 0],
            [0, 1],
            [y, x],
          ],
        ),
      ),
    }),
    known('MGH 5, Beale', [1, 1], 0, {
      objective: leastSquares(
        mapping(
          ([x, y]) => [1.5, 2.25, 2.625].map((c, i) => c - x * (1 - y ** (i + 1))),
          ([x, y]) => [0, 1, 2].map((i) => [y ** (i + 1) - 1, (i + 1) * x * y ** i]),
        ),
      ),
    }),
    known('MGH 8, Bard', [1, 1, 1], 8.214877e-3, { objective: bard() }),
    known('MGH 13, Powell singular', [3, -1, 0, 1], 0, {
      objective: leastSquares(
        mapping(
          ([a, b, c, d]) => [a + 10 * b, 5 ** 0.5 * (c - d), (b - 2 * c) ** 2, 10 ** 0.5 * (a - d) ** 2],
          ([a, b, c, d]) => [
            [1, 10, 0, 0],
            [0, 0, 5 ** 0.5, -(5 ** 0.5)],
            [0, 2 * (b - 2 * c), -4 * (b - 2 * c), 0],
            [40 ** 0.5 * (a - d), 0, 0, 40 ** 0.5 * (d - a)],
          ],
        ),
      ),
    }),
    known('a line through three points', [0, 0], 6, { objective: line }),
    known('that line, badly scaled', [0, 0], 6e-20, { objective: tiny }),
    known('a quadratic bowl', [0, 0], -0.7, {
      objective: quadratic(
        fromRows([
          [2, 1],
          [1, 3],
        ]),
        vector(1, -1),
      ),
    }),
    known('a slope without end', [1, 1], 'unbounded', {
      objective: quadratic(
        fromRows([
          [2, 0],
          [0, 0],
        ]),
        vector(0, -1),
      ),
    }),
    known('x log x in a bracket', [0.9], -1 / Math.E, {
      objective: smooth(
        ([x]) => x * Math.log(x),
        ([x]) => [Math.log(x) + 1],
      ),
      bracket: [0.01, 2],
    }),
    known('a kink in a bracket', [2], 1, {
      objective: { value: ([x]) => Math.max(2 - x * x, Math.exp(x - 1)) },
      bracket: [0, 3],
    }),
    stringOf(5),
    stringOf(120),
  ];
}
