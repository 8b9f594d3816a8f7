// Rounding each variable alone ignores that others could make up for it. In a basis whose steps change the errors
// little and independently, it does not: Lenstra, Lenstra and Lovász, "Factoring polynomials with rational
// coefficients" (1982), and Babai, "On Lovász' lattice reduction and the nearest lattice point problem" (1986).
import type { Problem } from '@tapwright/core';
import {
  addScaled,
  columnLengths,
  copyOf,
  diagonal,
  type Matrix,
  multiplyVector,
  norm,
  rootOf,
  rowOf,
  scaleRows,
  stack,
  tabulate,
  transpose,
  type Work,
} from '@tapwright/kernels';
import { bandsOf, type Sample } from './sample.ts';

/** Past this many variables the reduction, whose time grows with their fourth power, is left out. */
const MOST_REDUCED = 320;
const LOVASZ = 0.99;
/** The least that a step costs, as a share of a typical one. It keeps steps where a curved problem is near linear. */
const RIDGE = { linear: 1e-3, curved: 0.05 };
/** A limit is no matter of degree, so its errors count this much more than the objective's. */
const LIMIT_WEIGHT = 3;

export interface Basis {
  /** Each row is a step in whole numbers. Together they reach every point. */
  readonly steps: Matrix;
  /** The whole-number point that the nearest planes lead to from the problem's start. */
  readonly nearest: Float64Array;
}

/** `images` holds each step's errors in a frame where step k has none past entry k. `target` turns with that frame. */
function* reduce(images: Float64Array[], steps: Float64Array[], target: Float64Array): Work<void> {
  const size = images.length;
  for (let k = 1, swaps = 0; k < size && swaps < 50 * size * size;) {
    for (let j = k - 1; j >= 0; j--) {
      const count = Math.round(images[k][j] / images[j][j]);
      if (count === 0) continue;
      addScaled(images[k], -count, images[j]);
      addScaled(steps[k], -count, steps[j]);
    }
    const length = Math.hypot(images[k][k - 1], images[k][k]);
    if (length ** 2 >= LOVASZ * images[k - 1][k - 1] ** 2) {
      k++;
      continue;
    }
    const [cosine, sine] = [images[k][k - 1] / length, images[k][k] / length];
    for (const list of [images, steps]) [list[k - 1], list[k]] = [list[k], list[k - 1]];
    for (let i = k - 1; i <= size; i++) {
      const vector = i < size ? images[i] : target;
      const first = vector[k - 1];
      vector[k - 1] = cosine * first + sine * vector[k];
      vector[k] = cosine * vector[k] - sine * first;
    }
    k = Math.max(1, k - 1);
    if (++swaps % 256 === 0) yield;
  }
}

export function* reducedBasis(problem: Problem, { rows, split }: Sample): Work<Basis> {
  const { start, objective } = problem;
  const size = start.length;
  const weights = tabulate(rows.rows, (i) =>
    i >= split ? LIMIT_WEIGHT / Math.sqrt(rows.rows - split) : objective.band ? 1 / Math.sqrt(split) : 1,
  );
  const weighted = scaleRows(copyOf(rows), weights);
  const lengths = columnLengths({ ...weighted, rows: split });
  const ridge =
    (bandsOf(problem).every(({ linear }) => linear) ? RIDGE.linear : RIDGE.curved) *
    (norm(lengths) / Math.sqrt(size) || 1);
  const upper = yield* rootOf(stack([weighted, diagonal(lengths.map(() => ridge))], size));

  const nearest = start.map(Math.round);
  const target = multiplyVector(upper, addScaled(start.slice(), -1, nearest));
  const [images, steps] = [transpose(upper), diagonal(start.map(() => 1))].map((matrix) =>
    Array.from(start, (_, k) => rowOf(matrix, k)),
  );
  if (size <= MOST_REDUCED) yield* reduce(images, steps, target);
  for (let k = size - 1; k >= 0; k--) {
    const count = Math.round(target[k] / images[k][k]);
    addScaled(target, -count, images[k]);
    addScaled(nearest, count, steps[k]);
  }
  return {
    steps: stack(
      steps.map((data) => ({ rows: 1, columns: size, data })),
      size,
    ),
    nearest,
  };
}
