import { addScaled, copyOf, dot, maxAbs, multiplyVector, scaled, type Work } from '@tapwright/kernels';
import { prepare, type PreparedProgram, type PreparedSolution } from '../cone/prepared-program.ts';
import type { Accuracy, Bound } from '../cone/program.ts';
import { excessOf } from '../exchange/linearisation.ts';
import type { Standing } from './merit.ts';
import type { Model } from './model.ts';
import type { Parts, Sample } from './sample.ts';

/** What keeps a step short and possible. */
export interface Restraint {
  /** The Levenberg–Marquardt form of a trust region: a step as long as x costs half of this. */
  readonly damping: number;
  /** The share of the equalities' residuals that the step sets out to remove. */
  readonly reach: number;
  /** The price of violating a linearised inequality. */
  readonly penalty: number;
}

function* factor(
  { own, bending, pinning, metric, terms, equalityRows }: Model,
  damping: number,
  share: number,
): Work<PreparedProgram> {
  const hessian = copyOf(own);
  addScaled(hessian.data, 1, pinning.data);
  if (bending && share > 0) addScaled(hessian.data, share, bending.data);
  metric.forEach((weight, i) => (hessian.data[i * (metric.length + 1)] += damping * weight));
  yield;
  return yield* prepare(
    { variables: metric.length, hessian, rows: terms.map(({ bound }) => bound.rows) },
    equalityRows,
  );
}

/** One model under one restraint, factored. Its inequalities are elastic, so it always has a solution. */
export class Subproblem {
  readonly #parts: Parts;
  readonly model: Model;
  readonly restraint: Restraint;
  readonly #program: PreparedProgram;
  readonly #bending: number;

  private constructor(
    parts: Parts,
    model: Model,
    restraint: Restraint,
    program: PreparedProgram,
    bending: number,
  ) {
    this.#parts = parts;
    this.model = model;
    this.restraint = restraint;
    this.#program = program;
    this.#bending = bending;
  }

  /** Leaves out the constraints' curvature where it makes the model concave. `undefined` asks for more damping. */
  static *create(parts: Parts, model: Model, restraint: Restraint): Work<Subproblem | undefined> {
    for (const share of model.bending ? [1, 0.5, 0] : [0]) {
      const program = yield* factor(model, restraint.damping, share);
      if (program.definite) return new Subproblem(parts, model, restraint, program, share);
    }
    return undefined;
  }

  /** The same subproblem on other working points. It is factored again only if their rows differ. */
  *on(model: Model): Work<Subproblem> {
    const same = model.terms.every(({ bound }, i) => bound.rows === this.model.terms[i].bound.rows);
    const program = same ? this.#program : yield* factor(model, this.restraint.damping, this.#bending);
    return new Subproblem(this.#parts, model, this.restraint, program, this.#bending);
  }

  step(accuracy: Accuracy): Work<PreparedSolution> {
    const { terms, at } = this.model;
    return this.#solve(
      terms.map(({ bound }) => bound),
      scaled(at.equalities, this.restraint.reach),
      accuracy,
    );
  }

  /**
   * The second-order correction of Fletcher, "Second order corrections for non-differentiable optimization"
   * (1982): the same subproblem, with each function shifted by what its linearisation missed at the trial.
   */
  correct(trial: Sample, accuracy: Accuracy): Work<PreparedSolution> {
    const { terms, at, equalityRows } = this.model;
    const step = addScaled(trial.x.slice(), -1, at.x);
    const bounds = terms.map(({ bound, scale, function: part }) => ({
      ...bound,
      offsets: addScaled(scaled(part.values(trial.x), scale), -1, multiplyVector(bound.rows, step)),
    }));
    return this.#solve(
      bounds,
      addScaled(this.#offTarget(trial.equalities), -1, multiplyVector(equalityRows, step)),
      accuracy,
    );
  }

  /** x + step, pulled back onto curved equalities by chord iterations, which need no new factorisation. */
  land(step: Float64Array): Float64Array {
    const { equalities, equalityTolerance } = this.#parts;
    let x = addScaled(this.model.at.x.slice(), 1, step);
    if (equalities.linear) return x;
    for (let miss = this.#offTarget(equalities.values(x)); maxAbs(miss) > equalityTolerance / 10;) {
      const next = addScaled(this.#program.restore(miss), 1, x);
      const nextMiss = this.#offTarget(equalities.values(next));
      if (!(maxAbs(nextMiss) < 0.8 * maxAbs(miss))) break;
      [x, miss] = [next, nextMiss];
    }
    return x;
  }

  /** Where the model expects the step to end. */
  forecast(step: Float64Array): Standing {
    const { at, unit, gradient, own, bending, terms, equalityRows } = this.model;
    const excesses = terms.map(({ bound }) =>
      excessOf(bound, addScaled(multiplyVector(bound.rows, step), 1, bound.offsets)),
    );
    const curve =
      dot(step, multiplyVector(own, step)) +
      (bending ? this.#bending * dot(step, multiplyVector(bending, step)) : 0);
    const firstOrder = this.#parts.problem.objective.band
      ? unit * excesses[0]
      : at.objective + unit * dot(gradient, step);
    return {
      objective: firstOrder + (unit * curve) / 2,
      violations: excesses.map((excess, i) => (terms[i].source.constraint ? excess : 0)),
      equalities: addScaled(multiplyVector(equalityRows, step), 1, at.equalities),
    };
  }

  #offTarget(residuals: Float64Array): Float64Array {
    return addScaled(residuals.slice(), this.restraint.reach - 1, this.model.at.equalities);
  }

  *#solve(
    bounds: readonly Bound[],
    equalityOffsets: Float64Array,
    accuracy: Accuracy,
  ): Work<PreparedSolution> {
    const elastic = bounds.map((bound) => ({
      ...bound,
      level: bound.level ?? { cost: this.restraint.penalty, start: 0 },
    }));
    const work = this.#program.solve(
      { gradient: this.model.gradient, bounds: elastic, equalityOffsets },
      accuracy,
    );
    for (;;) {
      const state = work.next();
      if (state.done) return state.value;
      yield;
    }
  }
}
