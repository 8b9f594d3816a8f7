import {
  type Objective,
  type Problem,
  score,
  type Solver,
  type SolverSettings,
  type Steps,
  toleranceOf,
} from '@tapwright/core';
import {
  addScaled,
  cholesky,
  copyOf,
  gram,
  type Matrix,
  maxAbs,
  norm,
  scaled,
  sum,
  type Work,
} from '@tapwright/kernels';
import { prepare, type PreparedSolution } from './cone/prepared-program.ts';
import type { ConeWork } from './cone/program.ts';
import { satisfies } from './cone/substitution.ts';
import { equalitiesOf, linearise, scaledMatrix, sourcesOf } from './exchange/linearisation.ts';
import { activePoints, exchange, type WorkingSet } from './exchange/working-set.ts';

/** Rounds of exchange without progress after which round-off is taken to have won. */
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

function* hessianOf(objective: Objective, x: Float64Array): Work<Matrix | undefined> {
  if (objective.band) return undefined;
  return (
    objective.hessian?.(x) ??
    (objective.residuals && scaledMatrix(yield* gram(objective.residuals.jacobian(x)), 2))
  );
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
): Generator<{ point: Float64Array } | undefined, PreparedSolution, void> {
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
  const { objective, constraints = [] } = problem;
  const [sources, equalities] = [sourcesOf(problem), equalitiesOf(problem)];
  let x = problem.start;
  const hessian = yield* hessianOf(objective, x);
  if (hessian && !(yield* isConvex(hessian)))
    return { stop: 'stalled', message: 'The quadratic objective is not convex.' };
  const equalityRows = equalities.jacobian(x);
  const finest =
    Math.min(tolerance, ...sources.map(({ constraint }) => (constraint ? toleranceOf(constraint) : 1))) / 10;
  const isNorm = (objective.band ?? objective.residuals) !== undefined;
  let sets: (WorkingSet | undefined)[] = [];
  let [value, doubt, leastDoubt, firstUnit] = [objective.value(x), 1, Infinity, 0];

  for (let idle = 0; idle < PATIENCE;) {
    const gradient = objective.band ? new Float64Array(x.length) : objective.gradient!(x);
    firstUnit ||= Math.max(Math.abs(value), isNorm ? 0 : norm(gradient)) || 1;
    // An optimum of zero has no relative accuracy, so the unit has a floor.
    const unit =
      doubt === 1 && leastDoubt === Infinity
        ? firstUnit
        : Math.max(Math.abs(value), firstUnit * (objective.residuals ? 1e-24 : isNorm ? 1e-12 : 1e-3));
    sets = sources.map(
      ({ band }, i) =>
        band && exchange(band, band.peaks(x).points, sets[i], sets[i] && activePoints(sets[i])),
    );
    const bounds = sources.map((source, i) => ({
      ...linearise(source, x, sets[i]?.points ?? x, unit).bound,
      multipliers: doubt < 0.1 ? sets[i]?.multipliers : undefined,
    }));
    const program = yield* prepare(
      {
        variables: x.length,
        hessian: hessian && scaledMatrix(hessian, 1 / unit),
        rows: bounds.map(({ rows }) => rows),
      },
      equalityRows,
    );
    const equalityOffsets = equalities.values(x);
    if (
      leastDoubt === Infinity &&
      !satisfies(equalityRows, equalityOffsets, program.restore(equalityOffsets), x)
    ) {
      return { stop: 'infeasible', message: 'The equalities contradict each other.' };
    }

    // While the peaks still move far, an exact solve on the old ones would be wasted.
    const banded = sets.some((set) => set);
    const accuracy = {
      tolerance: banded ? Math.max(finest, 1e-3 * doubt * doubt) : finest,
      clearance: banded ? Math.min(1, Math.max(10 * doubt, 1e-4)) : 1,
    };
    const solution = yield* stepsFrom(
      x,
      program.solve({ gradient: scaled(gradient, 1 / unit), bounds, equalityOffsets }, accuracy),
    );
    if (solution.outcome === 'infeasible')
      return { stop: 'infeasible', message: 'No point meets all the constraints.' };
    if (solution.outcome === 'unbounded')
      return { stop: 'unbounded', message: 'The objective falls without end, if any point is feasible.' };
    x = addScaled(solution.x, 1, x);
    yield { point: x };

    const reached = score(problem, x);
    const size = Math.max(
      Math.abs(reached.objective),
      unit * (unit > Math.abs(value) && leastDoubt < Infinity ? 1 : 1e-30),
    );
    const between = objective.band ? reached.objective - unit * solution.bounds[0].level : 0;
    const gap =
      (Math.max(0, between) + solution.error * Math.max(unit, Math.abs(reached.objective - value))) / size;
    if (reached.feasible && gap <= tolerance) return { stop: 'converged', optimality: 'global' };
    value = reached.objective;
    doubt = Math.min(1, Math.max(gap, reached.violation));
    idle = Math.max(gap, reached.violation) < 0.9 * leastDoubt || size < 0.1 * unit ? 0 : idle + 1;
    leastDoubt = Math.min(leastDoubt, Math.max(gap, reached.violation));
    sets = sets.map((set, i) => set && { points: set.points, multipliers: solution.bounds[i].multipliers });
    (void sum, constraints);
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
