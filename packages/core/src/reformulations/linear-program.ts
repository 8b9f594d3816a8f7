// Bounds on bands, and a minimax objective, as a sequence of linear programs:
//
//     minimise t  subject to  ±e(x, point) ≤ t  at a few points,
//
// with the peaks of each answer added for the next. Each program is for the change from the last answer, scaled by
// its error, so a solver's absolute tolerance becomes a relative one.
import {
  concatenate,
  dot,
  type Matrix,
  maxAbs,
  multiplyVector,
  addScaled,
  resized,
  scaled,
  scaledMatrix,
  stack,
  submatrix,
} from '@tapwright/kernels';
import { affine, linear } from '../objectives.ts';
import type { Band, Constraint, Problem, VectorFunction } from '../problem.ts';
import { type Reformulation, sizeNeed, solveInner } from '../reformulation.ts';
import { score } from '../score.ts';
import type { Solver, SolverSettings, Steps } from '../solver.ts';
import { hasLinearObjective, isLinear, union } from '../structure.ts';
import { whiten } from './substitution.ts';

const PATIENCE = 4;

interface Held {
  readonly band: Band;
  /** Absent for the objective. */
  readonly limit?: number;
  kept: Float64Array;
}

function needs(problem: Problem): string | undefined {
  const { objective, constraints = [] } = problem;
  const bands = [
    objective.band,
    ...constraints.map((part) => (part.kind === 'band' ? part.band : undefined)),
  ].filter((band) => band !== undefined);
  const fits =
    (objective.band ? objective.band.linear : hasLinearObjective(problem)) &&
    constraints.every((part) => isLinear(part) && part.kind !== 'cone');
  return fits && bands.length > 0 && bands.every(({ components }) => components === 1)
    ? sizeNeed(problem)
    : 'real errors that are linear, on bands';
}

/** A linear function of u as one of (u, t), with this multiple of t added to every value. */
function withLevel(rows: Matrix, offsets: Float64Array, share: number): VectorFunction {
  const wider = submatrix(rows, 0, 0, rows.rows, rows.columns + 1);
  for (let i = 1; i <= rows.rows; i++) wider.data[i * wider.columns - 1] = share;
  return affine(wider, offsets);
}

function* steps(problem: Problem, inner: Solver, { tolerance }: SolverSettings): Steps {
  const { objective, constraints = [] } = problem;
  const held: Held[] = constraints.flatMap((part) =>
    part.kind === 'band' ? [{ band: part.band, limit: part.limit, kept: new Float64Array(0) }] : [],
  );
  if (objective.band) held.push({ band: objective.band, kept: new Float64Array(0) });
  let [x, value, leastDoubt] = [problem.start, objective.value(problem.start), Infinity];

  for (let idle = 0; idle < PATIENCE;) {
    const unit = Math.abs(value) || 1;
    const gridRows = held.map(({ band, limit = unit }) =>
      scaledMatrix(band.at(band.grid).jacobian(x), 1 / (limit * Math.sqrt(band.grid.length))),
    );
    const frame = yield* whiten(x, stack(gridRows, x.length), 0);
    const zero = new Float64Array(frame.size);
    const points = held.map(({ band, kept }) => union(band.grid, band.peaks(x).points, kept));
    const errors = held.map(({ band, limit = unit }, i) => {
      const part = frame.function(band.at(points[i]));
      return {
        rows: scaledMatrix(part.jacobian(zero), 1 / limit),
        offsets: scaled(part.values(zero), 1 / limit),
      };
    });
    const program: Constraint[] = errors.map(({ rows, offsets }, i) => {
      const radius = held[i].limit === undefined ? 0 : 1;
      const both = scaled(concatenate([offsets, scaled(offsets, -1)]), 1, radius);
      return {
        name: 'band',
        kind: 'inequality',
        function: withLevel(stack([rows, scaledMatrix(rows, -1)], frame.size), both, radius - 1),
      };
    });
    for (const part of constraints) {
      if (part.kind !== 'equality' && part.kind !== 'inequality') continue;
      const mapped = frame.function(part.function);
      program.push({ ...part, function: withLevel(mapped.jacobian(zero), mapped.values(zero), 0) });
    }
    const costs = objective.band
      ? resized(zero, frame.size + 1).fill(1, -1)
      : resized(frame.objective(objective).gradient!(zero), frame.size + 1);
    const { point, ending } = yield* solveInner(
      {
        name: problem.name,
        start: new Float64Array(frame.size + 1),
        objective: linear(costs),
        constraints: program,
      },
      inner,
      tolerance / 10,
      1000,
    );
    if (ending?.stop === 'infeasible' || ending?.stop === 'unbounded') return ending;
    yield { point: (x = frame.point(point.subarray(0, frame.size))) };

    held.forEach((each, i) => {
      const sizes = addScaled(multiplyVector(errors[i].rows, point), 1, errors[i].offsets).map(Math.abs);
      const top = maxAbs(sizes);
      each.kept = points[i].filter((_, k) => idle > 0 || sizes[k] >= (1 - 1e-6) * top);
    });
    const reached = score(problem, x);
    // The points are only some of the band's, so the program's optimum bounds the true one from below.
    const gap = objective.band
      ? 1 - (unit * dot(costs, point) + (objective.band.roundOff?.(x) ?? 0)) / reached.objective
      : 0;
    const isScaled = !objective.band || reached.objective > 0.1 * unit;
    if (
      reached.feasible &&
      ending?.stop === 'converged' &&
      (reached.objective === 0 || (isScaled && gap <= tolerance))
    )
      return { stop: 'converged', optimality: 'global' };
    const doubt = Math.max(gap, reached.violation);
    idle = doubt < 0.9 * leastDoubt || !isScaled ? 0 : idle + 1;
    [value, leastDoubt] = [reached.objective, isScaled ? Math.min(leastDoubt, doubt) : Infinity];
  }
  return {
    stop: 'stalled',
    message: `The linear programs came no closer than ${leastDoubt.toPrecision(2)} to a proved optimum.`,
  };
}

export const linearProgram: Reformulation = {
  name: 'linear-program',
  needs,
  sketch: ({ name, start }) => ({
    name,
    start,
    objective: linear(start),
    constraints: [{ name: 'band', kind: 'inequality', function: affine(stack([], start.length)) }],
  }),
  steps,
};
