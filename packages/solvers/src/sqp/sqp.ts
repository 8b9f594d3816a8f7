import { type Problem, type Solver, type SolverSettings, type Steps, toleranceOf } from '@tapwright/core';
import { addScaled, dot, maxAbs, type Work } from '@tapwright/kernels';
import type { PreparedSolution } from '../cone/prepared-program.ts';
import type { Accuracy } from '../cone/program.ts';
import { equalitiesOf, sourcesOf } from '../exchange/linearisation.ts';
import { Merit, type Standing } from './merit.ts';
import { withMissedPeaks } from './missed-peaks.ts';
import { buildModel, type Duals, lagrangianGradient, type Model, needsSecants } from './model.ts';
import { type Parts, type Sample, sampleAt } from './sample.ts';
import { SecantHessian } from './secant-hessian.ts';
import { type Restraint, Subproblem } from './subproblem.ts';

/** Shares of the forecast gain: a step must reach the first, and the damping eases above the second. */
const ACCEPTABLE = 0.05;
const GOOD = 0.6;
const MOST_CORRECTIONS = 4;
const DAMPING = { least: 1e-10, first: 1, most: 1e16 };
const PENALTY = { first: 30, most: 1e9 };

interface Attempt {
  /** With any points that corrections added. */
  readonly model: Model;
  readonly corrections: number;
  readonly trial: Sample;
  readonly solution: PreparedSolution;
  /** The fall in the merit function, in the model's units: as forecast, and as found. */
  readonly forecast: number;
  readonly gain: number;
}

function partsOf(problem: Problem): Parts {
  const equalities = (problem.constraints ?? []).filter(({ kind }) => kind === 'equality');
  return {
    problem,
    sources: sourcesOf(problem),
    equalities: equalitiesOf(problem),
    equalityTolerance: Math.min(1, ...equalities.map(toleranceOf)),
  };
}

function* attempt(
  parts: Parts,
  subproblem: Subproblem,
  merit: Merit,
  penalty: number,
  accuracy: Accuracy,
): Work<Attempt> {
  let { model } = subproblem;
  let solution = yield* subproblem.step(accuracy);
  merit.follow(solution, model.unit, penalty);
  const fall = (to: Standing): number => (merit.of(model.at) - merit.of(to)) / model.unit;
  const forecast = fall(subproblem.forecast(solution.x));
  let trial = sampleAt(parts, subproblem.land(solution.x));
  if (process.env.V)
    console.log(
      '   first',
      solution.outcome,
      solution.error.toExponential(1),
      'ratio',
      (fall(trial) / forecast).toFixed(3),
    );
  const wantsCorrection = (): boolean =>
    fall(trial) < GOOD * forecast && (forecast > 10 * accuracy.tolerance || !model.at.feasible);
  let corrections = 0;
  while (parts.sources.length > 0 && corrections++ < MOST_CORRECTIONS && wantsCorrection()) {
    const shortfall = forecast - fall(trial);
    subproblem = yield* subproblem.on(
      withMissedPeaks(model, solution, trial, Math.max(accuracy.tolerance, 0.1 * forecast)),
    );
    const corrected = yield* subproblem.correct(trial, accuracy);
    const next = sampleAt(parts, subproblem.land(corrected.x));
    if (process.env.V)
      console.log(
        '     soc',
        corrected.outcome,
        corrected.error.toExponential(1),
        'ratio',
        (fall(next) / forecast).toFixed(3),
      );
    if (!(fall(next) > fall(trial))) break;
    [model, trial, solution] = [subproblem.model, next, corrected];
    if (forecast - fall(trial) > 0.5 * shortfall) break;
  }
  return { model, trial, solution, forecast, gain: fall(trial), corrections };
}

function* steps(problem: Problem, { tolerance }: SolverSettings): Steps {
  const parts = partsOf(problem);
  const merit = new Merit(parts);
  const secants = needsSecants(parts) ? new SecantHessian() : undefined;
  const finest =
    Math.min(
      tolerance,
      ...parts.sources.map(({ constraint }) => (constraint ? toleranceOf(constraint) : 1)),
    ) / 10;
  let restraint: Restraint = { damping: DAMPING.first, reach: 1, penalty: PENALTY.first };
  let model = yield* buildModel(parts, sampleAt(parts, problem.start), undefined, !!secants);
  let clearance = 1;

  for (let idle = 0; restraint.damping < DAMPING.most;) {
    const { damping, reach, penalty } = restraint;
    const subproblem = yield* Subproblem.create(parts, model, restraint);
    const reference = (merit.of(model.at) - (problem.objective.band ? 0 : model.at.objective)) / model.unit;
    const accuracy = { tolerance: finest, clearance, inexact: { fraction: 0.02, reference } };
    const result = subproblem && (yield* attempt(parts, subproblem, merit, penalty, accuracy));
    const negligible = result !== undefined && Math.abs(result.forecast) <= tolerance;
    if (process.env.V && result)
      console.log(
        'f',
        result.trial.objective.toExponential(6),
        'v',
        result.trial.violations.map((v) => v.toExponential(1)).join(),
        maxAbs(result.trial.equalities).toExponential(1),
        'mu',
        damping.toExponential(1),
        'reach',
        reach,
        'pred',
        result.forecast.toExponential(1),
        'ratio',
        (result.gain / result.forecast).toFixed(2),
      );
    if (
      !result ||
      !(negligible ? result.gain >= -tolerance : result.gain >= ACCEPTABLE * Math.abs(result.forecast))
    ) {
      if (negligible && model.at.feasible) return { stop: 'converged', optimality: 'local' };
      // Damping that costs less than the step gains would leave the step as it is.
      const biting = result
        ? (0.2 * Math.abs(result.forecast)) /
          dot(
            result.solution.x,
            result.solution.x.map((entry, i) => entry * model.metric[i]),
          )
        : 1e-3;
      restraint = {
        damping: Math.max(4 * damping, biting),
        reach: maxAbs(model.at.equalities) > 1e3 * parts.equalityTolerance ? reach / 2 : 1,
        penalty,
      };
      continue;
    }

    const { trial, solution, forecast, gain } = result;
    yield { point: trial.x };
    idle = negligible ? idle + 1 : 0;
    // Heavy damping alone can make a forecast small, so it must stay small once the damping has eased.
    if (negligible && trial.feasible && (idle > 1 || forecast * damping <= tolerance))
      return { stop: 'converged', optimality: 'local' };
    if (idle > 10) {
      const worst = Math.max(maxAbs(trial.equalities), ...trial.violations);
      return {
        stop: 'infeasible',
        message: `No nearby point meets the constraints: the violation stays at ${worst.toPrecision(3)}.`,
      };
    }
    if (!(maxAbs(trial.x) < 1e30 && trial.objective > -1e60))
      return { stop: 'unbounded', message: 'The objective falls without end.' };

    const easing =
      result.corrections > 2
        ? 1
        : gain > 0.9 * forecast && result.corrections < 2
          ? 0.1
          : gain > GOOD * forecast
            ? 0.3
            : gain > 0.25 * forecast
              ? 1
              : 3;
    const stretched = solution.bounds.some(
      ({ level }, i) => parts.sources[i].constraint && level > 0.5 * model.at.violations[i] + 1e-6,
    );
    restraint = {
      damping: Math.max(DAMPING.least, easing * damping),
      reach: easing < 1 ? Math.min(1, 2 * reach) : reach,
      penalty: stretched && easing < 1 ? Math.min(PENALTY.most, 10 * penalty) : penalty,
    };
    clearance = Math.min(1, Math.max(1e-4, Math.abs(forecast)));
    const sets = result.model.sets.map(({ points }, i) => ({
      points,
      multipliers: solution.bounds[i].multipliers,
    }));
    const duals: Duals = {
      unit: model.unit,
      sets,
      weights: solution.bounds.map(({ weights }) => weights),
      equalities: solution.equalityMultipliers,
    };
    const next = yield* buildModel(parts, trial, duals, !!secants);
    secants?.update(
      addScaled(trial.x.slice(), -1, model.at.x),
      addScaled(lagrangianGradient(next, duals), -1, lagrangianGradient(model, duals)),
    );
    if (secants?.matrix) addScaled(next.own.data, 1 / next.unit, secants.matrix.data);
    model = next;
  }
  return {
    stop: 'stalled',
    message: 'No step improves the point, however short. Round-off or a wrong gradient can cause that.',
  };
}

/**
 * Sequential quadratic programming in a trust region, with a second-order correction: Nocedal and Wright,
 * "Numerical Optimization" (2006), chapter 18. Bounds on bands are met by exchange: each subproblem holds them
 * at the current peaks and on a grid, and starts from the last one's multipliers.
 *
 * It needs first derivatives. It uses second ones where the problem has them, Gauss–Newton for residuals and
 * bands that do not, and BFGS otherwise.
 */
export const sqp: Solver = {
  name: 'sqp',
  summary: 'Sequential quadratic programming, for smooth or minimax objectives under nonlinear constraints',
  needs: ({ objective }) =>
    (objective.gradient ?? objective.band) ? undefined : 'the gradient of the objective',
  steps,
};
