import {
  type Problem,
  score,
  type Solver,
  type SolverSettings,
  type Step,
  type Steps,
} from '@tapwright/core';
import {
  addScaled,
  cholesky,
  copyOf,
  type Matrix,
  maxAbs,
  norm,
  scaled,
  type Work,
} from '@tapwright/kernels';
import { prepare, type PreparedSolution } from './cone/prepared-program.ts';
import type { ConeWork } from './cone/program.ts';
import { satisfies } from './cone/substitution.ts';
import {
  equalitiesOf,
  finestTolerance,
  hessianOf,
  isNorm,
  linearise,
  scaledMatrix,
  sourcesOf,
} from './exchange/linearisation.ts';
import { activePoints, exchange, type WorkingSet } from './exchange/working-set.ts';

/** Rounds without progress after which round-off is taken to have won. */
const PATIENCE = 4;

function needs({ objective, constraints = [] }: Problem): string | undefined {
  if (objective.band ? !objective.band.linear : !(objective.quadratic && objective.gradient)) {
    return 'a linear or convex quadratic objective, or the minimax of a linear error';
  }
  const curved = constraints.find(
    (constraint) => !(constraint.kind === 'band' ? constraint.band : constraint.function).linear,
  );
  return curved && `linear constraints, and "${curved.name}" is not linear`;
}

function* isConvex(hessian: Matrix): Work<boolean> {
  const shifted = copyOf(hessian);
  const shift = 1e-10 * maxAbs(hessian.data) || 1;
  for (let i = 0; i < hessian.rows; i++) shifted.data[i * (hessian.rows + 1)] += shift;
  return yield* cholesky(shifted);
}

/** Passes a cone solve's iterates on as steps from x. */
function* stepsFrom(
  x: Float64Array,
  work: ConeWork<PreparedSolution>,
): Generator<Step | undefined, PreparedSolution, void> {
  for (;;) {
    const state = work.next();
    if (state.done) return state.value;
    yield state.value && { point: addScaled(state.value(), 1, x) };
  }
}

/**
 * Each round solves for the change from the last point, scaled by the objective there. So a round both exchanges
 * the bands' points and refines the answer, and the tolerance is relative however small the optimum is.
 */
function* steps(problem: Problem, { tolerance }: SolverSettings): Steps {
  const { objective, start } = problem;
  const [sources, equalities] = [sourcesOf(problem), equalitiesOf(problem)];
  const hessian = yield* hessianOf(objective, start);
  if (hessian && !(yield* isConvex(hessian)))
    return { stop: 'stalled', message: 'The quadratic objective is not convex.' };
  const gradientAt = (x: Float64Array): Float64Array =>
    objective.band ? new Float64Array(x.length) : objective.gradient!(x);
  const equalityRows = equalities.jacobian(start);
  const finest = finestTolerance(sources, tolerance);
  const banded = sources.some(({ band }) => band);

  let [x, value] = [start, objective.value(start)];
  let unit = Math.max(Math.abs(value), isNorm(objective) ? 0 : norm(gradientAt(x))) || 1;
  // An optimum of zero has no relative accuracy, so the unit has a floor.
  const leastUnit = unit * (objective.residuals ? 1e-20 : objective.band ? 1e-10 : 1e-4);
  let sets: (WorkingSet | undefined)[] = [];
  let [doubt, leastDoubt] = [1, Infinity];
  for (let idle = 0; idle < PATIENCE;) {
    sets = sources.map(
      ({ band }, i) =>
        band &&
        exchange(band.peaks(x).points, [...band.grid, ...(sets[i] ? activePoints(sets[i]) : [])], sets[i]),
    );
    const bounds = sources.map((source, i) => ({
      ...linearise(source, x, sets[i]?.points ?? new Float64Array(0), unit).bound,
      multipliers: doubt < 0.1 ? sets[i]?.multipliers : undefined,
    }));
    const shape = {
      variables: x.length,
      hessian: hessian && scaledMatrix(hessian, 1 / unit),
      rows: bounds.map(({ rows }) => rows),
    };
    const program = yield* prepare(shape, equalityRows);
    const equalityOffsets = equalities.values(x);
    if (x === start && !satisfies(equalityRows, equalityOffsets, program.restore(equalityOffsets), x)) {
      return { stop: 'infeasible', message: 'The equalities contradict each other.' };
    }

    // While the peaks still move far, an exact solve on the old ones would be wasted.
    const accuracy = banded
      ? {
          tolerance: Math.max(finest, 1e-3 * doubt * doubt),
          clearance: Math.min(1, Math.max(10 * doubt, 1e-4)),
        }
      : { tolerance: finest, clearance: 1 };
    const solution = yield* stepsFrom(
      x,
      program.solve({ gradient: scaled(gradientAt(x), 1 / unit), bounds, equalityOffsets }, accuracy),
    );
    if (solution.outcome === 'infeasible')
      return { stop: 'infeasible', message: 'No point meets all the constraints.' };
    if (solution.outcome === 'unbounded')
      return { stop: 'unbounded', message: 'The objective falls without end, if any point is feasible.' };
    x = addScaled(solution.x, 1, x);
    yield { point: x };

    // The working points are only some of the band's, so their optimum bounds the true one from below.
    const reached = score(problem, x);
    const between = objective.band ? Math.max(0, reached.objective - unit * solution.bounds[0].level) : 0;
    const nextUnit = Math.max(Math.abs(reached.objective), leastUnit);
    const gap = (between + solution.error * Math.max(unit, Math.abs(reached.objective - value))) / nextUnit;
    if (reached.feasible && gap <= tolerance) return { stop: 'converged', optimality: 'global' };
    doubt = Math.max(gap, reached.violation);
    idle = doubt < 0.9 * leastDoubt || nextUnit < 0.5 * unit ? 0 : idle + 1;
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

/**
 * A primal-dual predictor-corrector method for linear, quadratic and second-order cone programs, which proves
 * infeasibility where there is no solution: Mehrotra, "On the implementation of a primal-dual interior point
 * method" (1992). Bounds on bands are met by exchange, each round starting warm from the last.
 */
export const interiorPoint: Solver = {
  name: 'interior-point',
  summary: 'Primal-dual predictor-corrector method, for linear, quadratic and second-order cone programs',
  needs,
  steps,
};
