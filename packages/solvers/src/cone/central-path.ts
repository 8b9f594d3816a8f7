// Mehrotra's predictor-corrector method on a homogeneous embedding, which ends in a solution or in a proof that
// there is none: Goulart and Chen, "Clarabel: an interior-point solver for conic programs with quadratic
// objectives" (2024).
import { addScaled, dot, maxAbs } from '@tapwright/kernels';
import { advance, type Residuals } from './newton-system.ts';
import type { Accuracy, ConeProgram, ConeSolution, ConeWork } from './program.ts';
import { StandardForm } from './standard-form.ts';
import { type Iterate, startingPoint } from './starting-point.ts';

/** A ray proves infeasibility or unboundedness when it misses by less than this fraction of what it gains. */
const RAY_TOLERANCE = 1e-9;
/** Iterations without progress after which round-off is taken to have won. */
const PATIENCE = 8;
const MOST_ITERATIONS = 200;

interface Assessment {
  readonly residuals: Residuals;
  readonly error: number;
  readonly outcome?: ConeSolution['outcome'];
}

function largestRelative(residual: Float64Array, first: Float64Array, second: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < residual.length; i++) {
    largest = Math.max(largest, Math.abs(residual[i]) / (1 + Math.abs(first[i]) + Math.abs(second[i])));
  }
  return largest;
}

function assess(
  form: StandardForm,
  { x, slack, dual, kappa }: Iterate,
  { tolerance, inexact }: Accuracy,
): Assessment {
  const { costs, constants } = form;
  const [curved, pulled] = [form.curve(x), form.multiplyTransposed(dual)];
  const unexplained = addScaled(slack.slice(), -1, form.multiply(x));
  const objective = dot(x, curved) / 2 + dot(costs, x);
  const enough = Math.max(
    tolerance,
    inexact ? Math.min(1e-2, inexact.fraction * Math.abs(objective - inexact.reference)) : 0,
  );
  const residuals: Residuals = {
    curved,
    dual: addScaled(addScaled(costs.slice(), 1, curved), -1, pulled),
    primal: addScaled(unexplained.slice(), -1, constants),
    negligible: enough,
  };
  const error = Math.max(
    (dot(slack, dual) + Math.abs(dot(x, residuals.dual))) / Math.max(1, Math.abs(objective)),
    largestRelative(residuals.primal, constants, slack),
    largestRelative(residuals.dual, costs, pulled),
  );
  if (error <= enough) return { residuals, error, outcome: 'optimal' };
  if (kappa > 1e3 && maxAbs(pulled) < -RAY_TOLERANCE * dot(constants, dual))
    return { residuals, error, outcome: 'infeasible' };
  if (kappa > 1e3 && Math.max(maxAbs(curved), maxAbs(unexplained)) < -RAY_TOLERANCE * dot(costs, x)) {
    return { residuals, error, outcome: 'unbounded' };
  }
  return { residuals, error };
}

export function* followCentralPath(
  program: ConeProgram,
  accuracy: Accuracy,
  lift: (x: Float64Array) => Float64Array,
): ConeWork<ConeSolution> {
  const form = new StandardForm(program);
  const variables = ({ x }: Iterate): Float64Array => lift(x.slice(0, program.gradient.length));
  const conclude = (outcome: ConeSolution['outcome'], at: Iterate, error: number): ConeSolution => ({
    outcome,
    x: variables(at),
    bounds: form.split(at.x, at.dual),
    error,
  });

  let point = startingPoint(form, accuracy.clearance);
  let best = { point, error: Infinity };
  for (let iteration = 0, idle = 0; iteration < MOST_ITERATIONS && idle < PATIENCE; iteration++) {
    const { residuals, error, outcome } = assess(form, point, accuracy);
    if (outcome) return conclude(outcome, point, error);
    // Far from the solution, or on the way to a ray, the error may rise while the embedding still converges.
    idle = error < 0.9 * best.error || best.error > 1e-4 ? 0 : idle + 1;
    if (error < best.error) best = { point, error };
    const next = yield* advance(form, point, residuals);
    if (!next) break;
    point = next;
    yield (): Float64Array => variables(next);
  }
  return conclude('stalled', best.point, best.error);
}
