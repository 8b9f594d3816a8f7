// Linear least squares as an eigenproblem. With r the residuals at x and J their Jacobian, the v that minimises
// ‖[sJ r] v‖²/‖v‖² is a multiple of (d/s, 1), where d is the total least-squares step. As s grows, that is the
// ordinary one: Golub and Van Loan, "An analysis of the total least squares problem" (1980).
import { addScaled, maxAbs, norm, scaledMatrix, submatrix, zeros } from '@tapwright/kernels';
import { rayleigh } from '../objectives.ts';
import type { Problem } from '../problem.ts';
import { type Reformulation, sizeNeed, solveInner } from '../reformulation.ts';
import type { Solver, SolverSettings, Steps } from '../solver.ts';
import { unconstrainedNeed } from '../structure.ts';

/** sJ is this much larger than r: half of a double's digits go to its condition, and half to the answer. */
const LEVERAGE = 1e9;
const MOST_ROUNDS = 10;

function* steps({ name, start, objective }: Problem, inner: Solver, { tolerance }: SolverSettings): Steps {
  const residuals = objective.residuals!;
  const jacobian = residuals.jacobian(start);
  const size = start.length;
  let [x, value] = [start, objective.value(start)];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    // Past this the residuals are round-off, and their optimum is zero.
    if (Math.sqrt(value) <= 1e-14 * maxAbs(jacobian.data) * norm(x))
      return { stop: 'converged', optimality: 'global' };
    const stretch = (LEVERAGE * Math.sqrt(value)) / (norm(jacobian.data) || 1);
    const root = submatrix(scaledMatrix(jacobian, stretch), 0, 0, jacobian.rows, size + 1);
    residuals.values(x).forEach((residual, i) => (root.data[i * (size + 1) + size] = residual));
    const posed = { name, start: new Float64Array(size + 1).fill(1, -1), objective: rayleigh(root) };
    const { point } = yield* solveInner(posed, inner, tolerance, 1000);
    const next = addScaled(x.slice(), stretch / point[size], point.subarray(0, size));
    const gain = value - objective.value(next);
    if (!(gain >= -tolerance * value)) break;
    yield { point: (x = next) };
    if (gain <= tolerance * value) return { stop: 'converged', optimality: 'global' };
    value = objective.value(x);
  }
  return { stop: 'stalled', message: 'The residuals are too ill-conditioned for their eigenproblem.' };
}

export const rayleighQuotient: Reformulation = {
  name: 'rayleigh-quotient',
  needs: (problem) =>
    problem.objective.residuals?.linear
      ? (unconstrainedNeed(problem) ?? sizeNeed(problem))
      : 'linear residuals',
  sketch: ({ name, start }) => ({ name, start, objective: rayleigh(zeros(0, 0)) }),
  steps,
};
