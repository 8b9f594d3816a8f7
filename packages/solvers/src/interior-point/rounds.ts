import { isNorm, type Problem, score, type Step, type Steps } from '@tapwright/core';
import {
  addScaled,
  cholesky,
  copyOf,
  type Matrix,
  maxAbs,
  norm,
  rootOf,
  scaled,
  scaledMatrix,
  shiftDiagonal,
  type Work,
} from '@tapwright/kernels';
import { prepare, type PreparedSolution } from '../cone/prepared-program.ts';
import type { Bound, ConeWork } from '../cone/program.ts';
import { satisfies } from '../cone/substitution.ts';
import { equalitiesOf, finestTolerance, hessianOf, linearise, sourcesOf } from '../exchange/linearisation.ts';
import { activePoints, exchange, type WorkingSet } from '../exchange/working-set.ts';
import { type Frame, frameFor } from './frame.ts';

/** Rounds without progress after which round-off is taken to have won. */
const PATIENCE = 5;

function isConvex(hessian: Matrix): Work<boolean> {
  return cholesky(shiftDiagonal(copyOf(hessian), 1e-10 * maxAbs(hessian.data) || 1));
}

/** Passes a cone solve's iterates on as steps. */
function* stepsOf(
  work: ConeWork<PreparedSolution>,
  pointOf: (solution: Float64Array) => Float64Array,
): Generator<Step | undefined, PreparedSolution, void> {
  for (;;) {
    const state = work.next();
    if (state.done) return state.value;
    yield state.value && { point: pointOf(state.value()) };
  }
}

/**
 * Each round solves for the change from the last point, scaled by the objective there. So a round both exchanges
 * the bands' points and refines the answer, and the tolerance is relative however small the optimum is.
 */
export function* coneRounds(problem: Problem, tolerance: number): Steps {
  const { objective, start } = problem;
  const [sources, equalities] = [sourcesOf(problem), equalitiesOf(problem)];
  const curvature = objective.residuals
    ? yield* rootOf(objective.residuals.jacobian(start))
    : yield* hessianOf(objective, start);
  if (curvature && !objective.residuals && !(yield* isConvex(curvature)))
    return { stop: 'stalled', message: 'The quadratic objective is not convex.' };
  const gradientAt = (x: Float64Array): Float64Array =>
    objective.band ? new Float64Array(x.length) : objective.gradient!(x);
  const finest = finestTolerance(sources, tolerance);
  const banded = sources.some(({ band }) => band);

  let [x, value] = [start, objective.value(start)];
  let unit = Math.max(Math.abs(value), isNorm(objective) ? 0 : norm(gradientAt(x))) || 1;
  // An optimum of zero has no relative accuracy, so the unit has a floor.
  const leastUnit =
    (Math.abs(value) || unit) * (objective.residuals ? 1e-24 : objective.band ? 1e-13 : 0) || 1e-4 * unit;
  let frame: Frame | undefined;
  let sets: (WorkingSet | undefined)[] = [];
  let [doubt, leastDoubt, stuck] = [1, Infinity, false];
  for (let idle = 0; idle < PATIENCE;) {
    if (!frame || Math.abs(Math.log10(unit / frame.unit)) > 1)
      frame = yield* frameFor(problem, sources, unit, curvature);
    // Where the optimum is not unique, dropping the slack points can lead in circles.
    const kept = (set?: WorkingSet): Iterable<number> => (!set ? [] : stuck ? set.points : activePoints(set));
    sets = sources.map(
      ({ band }, i) => band && exchange(band.peaks(x).points, [...band.grid, ...kept(sets[i])], sets[i]),
    );
    const bounds: Bound[] = [];
    for (const [i, source] of sources.entries()) {
      const { bound } = yield* linearise(source, x, sets[i]?.points ?? new Float64Array(0), unit);
      bounds.push({
        ...bound,
        rows: yield* frame.rows(bound.rows),
        multipliers: doubt < 0.1 ? sets[i]?.multipliers : undefined,
      });
    }
    const [equalityRows, equalityOffsets] = [equalities.jacobian(x), equalities.values(x)];
    const hessian = frame.hessian && scaledMatrix(frame.hessian, frame.unit / unit);
    const program = yield* prepare(
      { variables: x.length, hessian, rows: bounds.map(({ rows }) => rows) },
      yield* frame.rows(equalityRows),
    );
    if (
      x === start &&
      !satisfies(equalityRows, equalityOffsets, frame.step(program.restore(equalityOffsets)), x)
    ) {
      return { stop: 'infeasible', message: 'The equalities contradict each other.' };
    }

    // While the peaks still move far, an exact solve on the old ones would be wasted.
    const accuracy = banded
      ? {
          tolerance: Math.max(finest, 1e-3 * doubt * doubt),
          clearance: Math.min(1, Math.max(10 * doubt, 1e-4)),
        }
      : { tolerance: finest, clearance: 1 };
    const [origin, { step }] = [x, frame];
    const pointOf = (solution: Float64Array): Float64Array => addScaled(step(solution), 1, origin);
    const gradient = frame.gradient(scaled(gradientAt(x), 1 / unit));
    const solution = yield* stepsOf(program.solve({ gradient, bounds, equalityOffsets }, accuracy), pointOf);
    if (solution.outcome === 'infeasible')
      return { stop: 'infeasible', message: 'No point meets all the constraints.' };
    if (solution.outcome === 'unbounded')
      return { stop: 'unbounded', message: 'The objective falls without end, if any point is feasible.' };
    yield { point: (x = pointOf(solution.x)) };

    // The working points are only some of the band's, so their optimum bounds the true one from below.
    const reached = score(problem, x);
    const between = objective.band
      ? reached.objective - unit * solution.bounds[0].level - (objective.band.roundOff?.(x) ?? 0)
      : 0;
    const nextUnit = Math.max(Math.abs(reached.objective), leastUnit);
    const gap =
      (Math.max(0, between) +
        Math.max(solution.error, Number.EPSILON) * Math.max(unit, Math.abs(reached.objective - value))) /
      nextUnit;
    if (reached.feasible && gap <= tolerance) return { stop: 'converged', optimality: 'global' };
    doubt = Math.max(gap, reached.violation);
    idle = doubt < 0.9 * leastDoubt || nextUnit < 0.5 * unit ? 0 : idle + 1;
    stuck ||= idle > 0;
    [value, unit, leastDoubt, doubt] = [
      reached.objective,
      nextUnit,
      Math.min(leastDoubt, doubt),
      Math.min(1, doubt),
    ];
    sets = sets.map((set, i) => set && { points: set.points, multipliers: solution.bounds[i].multipliers });
  }
  return {
    stop: 'stalled',
    message: `Round-off keeps it ${leastDoubt.toPrecision(2)} from a proved optimum.`,
  };
}
