import {
  addScaled,
  cholesky,
  dot,
  maxAbs,
  scaled,
  shiftDiagonal,
  solveCholesky,
  type Work,
} from '@tapwright/kernels';
import { jordanProduct, jordanQuotient, Scaling, stepToBoundary } from './cones.ts';
import type { StandardForm } from './standard-form.ts';
import type { Iterate } from './starting-point.ts';

export interface Residuals {
  /** P x. */
  readonly curved: Float64Array;
  /** P x − Gᵀz + costs. */
  readonly dual: Float64Array;
  /** slack − G x − constants. */
  readonly primal: Float64Array;
  /** The dual residual that is small enough to leave alone. */
  readonly negligible: number;
}

/** A direction, less its part along the iterate itself: that part only rescales a homogeneous problem. */
interface Direction {
  readonly x: Float64Array;
  readonly slack: Float64Array;
  readonly dual: Float64Array;
  readonly tau: number;
  readonly kappa: number;
}

/** Keeps the normal matrix regular where no row and no curvature holds a variable. */
const REGULARISATION = 1e-14;
const BOUNDARY_FRACTION = 0.99;

/** One predictor and one corrector on the same factorisation. Returns `undefined` if round-off blocks the step. */
export function* advance(
  form: StandardForm,
  point: Iterate,
  residuals: Residuals,
): Work<Iterate | undefined> {
  const { starts } = form;
  const { x, slack, dual, kappa } = point;
  const scaling = new Scaling(starts, slack, dual);
  const upper = shiftDiagonal(yield* form.normalMatrix(scaling), REGULARISATION);
  if (!(yield* cholesky(upper, { skipLostPivots: true }))) return undefined;

  /** Solves P dx − Gᵀdz = top and G dx + W²dz = bottom. `slack` is G dx. */
  const solve = (top: Float64Array, bottom: Float64Array): Pick<Direction, 'x' | 'slack' | 'dual'> => {
    const weigh = (v: Float64Array): Float64Array => scaling.divide(scaling.divide(v));
    const dx = solveCholesky(upper, addScaled(form.multiplyTransposed(weigh(bottom)), 1, top));
    const moved = form.multiply(dx);
    return { x: dx, slack: moved, dual: weigh(addScaled(bottom.slice(), -1, moved)) };
  };

  // The response to a unit change of τ. Written in the residuals, not in the costs and constants, it has no
  // large terms that cancel near the solution.
  const response = solve(scaled(residuals.dual, -1), addScaled(residuals.primal.slice(), -2, slack));
  const slope = addScaled(form.costs.slice(), 2, residuals.curved);
  const scaledResponse = scaling.multiply(addScaled(response.dual.slice(), 1, dual));
  const stiffness = kappa + dot(scaledResponse, scaledResponse) + dot(response.x, form.curve(response.x));
  const gapResidual = kappa + dot(slack, dual) + dot(x, residuals.dual) - dot(dual, residuals.primal);

  /** The Newton direction that removes `share` of the residuals, and this excess of complementarity. */
  const direction = (share: number, excess: Float64Array, kappaExcess: number): Direction => {
    const step = solve(
      scaled(residuals.dual, -share),
      addScaled(scaled(residuals.primal, share), -1, excess),
    );
    const tau =
      (share * gapResidual - kappaExcess + dot(slope, step.x) + dot(form.constants, step.dual)) / stiffness;
    addScaled(addScaled(step.slack, tau, response.slack), -share - tau, residuals.primal);
    return {
      x: addScaled(step.x, tau, response.x),
      slack: step.slack,
      dual: addScaled(step.dual, tau, response.dual),
      tau,
      kappa: -kappaExcess - 2 * kappa * tau,
    };
  };
  const whole = (step: Direction, part: 'slack' | 'dual'): Float64Array =>
    addScaled(step[part].slice(), step.tau, point[part]);
  const reach = (step: Direction): number =>
    Math.min(
      stepToBoundary(starts, slack, whole(step, 'slack')),
      stepToBoundary(starts, dual, whole(step, 'dual')),
      1 / Math.max(0, -step.tau, -step.kappa / kappa - step.tau),
    );

  const predictor = direction(1, slack, kappa);
  const centring = (1 - Math.min(1, reach(predictor))) ** 3;
  const target = (centring * (dot(slack, dual) + kappa)) / starts.length;
  const secondOrder = jordanProduct(
    starts,
    scaling.divide(whole(predictor, 'slack')),
    scaling.multiply(whole(predictor, 'dual')),
  );
  for (const head of starts.subarray(0, -1)) secondOrder[head] -= target;
  const excess = addScaled(
    scaling.multiply(jordanQuotient(starts, secondOrder, scaling.multiply(dual))),
    1,
    slack,
  );
  const step = direction(
    1 - centring,
    excess,
    kappa - target + predictor.tau * (predictor.kappa + kappa * predictor.tau),
  );

  // The normal equations square the condition number. Refinement wins the lost digits back.
  for (let round = 0; round < 3; round++) {
    const error = addScaled(
      addScaled(form.multiplyTransposed(step.dual), -1, form.curve(step.x)),
      centring - 1 - step.tau,
      residuals.dual,
    );
    if (maxAbs(error) <= 0.1 * Math.max(residuals.negligible, maxAbs(residuals.dual))) break;
    const correction = solve(error, new Float64Array(slack.length));
    for (const part of ['x', 'slack', 'dual'] as const) addScaled(step[part], 1, correction[part]);
  }

  const length = Math.min(1, BOUNDARY_FRACTION * reach(step));
  if (!(length > 1e-8)) return undefined;
  const stride = length / (1 + length * step.tau);
  return {
    x: addScaled(x.slice(), stride, step.x),
    slack: addScaled(slack.slice(), stride, step.slack),
    dual: addScaled(dual.slice(), stride, step.dual),
    kappa: kappa + stride * step.kappa,
  };
}
