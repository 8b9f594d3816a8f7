// The quadratic model of a problem at one point, scaled so that the objective is about 1.
import type { Objective, VectorFunction } from '@tapwright/core';
import {
  addGram,
  addScaled,
  dot,
  gram,
  type Matrix,
  mirrorUpper,
  multiplyTransposedVector,
  norm,
  scaled,
  type Work,
  zeros,
} from '@tapwright/kernels';
import { linearise, scaledMatrix, sizesOf, type Term } from '../exchange/linearisation.ts';
import { exchange, type WorkingSet } from '../exchange/working-set.ts';
import { bandCurvature, PINNING_SHARE } from './band-curvature.ts';
import type { Parts, Sample } from './sample.ts';

/** The last subproblem's multipliers, in the units of its model. The lists follow the sources. */
export interface Duals {
  readonly unit: number;
  readonly sets: readonly WorkingSet[];
  readonly weights: readonly Float64Array[];
  readonly equalities: Float64Array;
}

export interface Model {
  readonly at: Sample;
  /** The change in the objective that the model calls 1. */
  readonly unit: number;
  readonly gradient: Float64Array;
  readonly equalityRows: Matrix;
  readonly terms: readonly Term[];
  readonly sets: readonly WorkingSet[];
  /** The Lagrangian's Hessian is `own` + `bending`: the objective's and the peaks', then the constraints'. */
  readonly own: Matrix;
  readonly bending?: Matrix;
  /** See `BandCurvature`. */
  readonly pinning: Matrix;
  /**
   * The trust region's shape, a weight for each variable. Plain length alone would let variables of high
   * curvature change by many times their size; so, as in Marquardt's method, it has a share of the objective's.
   */
  readonly metric: Float64Array;
}

const CURVATURE_SHARE = 1e-3;

/** Some function's second derivatives are unknown, and no Gauss–Newton form stands in for them. */
export function needsSecants({ problem: { objective, constraints = [] } }: Parts): boolean {
  const known = objective.hessian ?? objective.residuals ?? objective.band ?? objective.quadratic;
  return (
    !known ||
    constraints.some((part) => part.kind !== 'band' && !part.function.linear && !part.function.curvature)
  );
}

/** The gradient of the Lagrangian, less its bands, whose points change from one model to the next. */
export function lagrangianGradient(
  { gradient, equalityRows, terms, unit }: Model,
  duals: Duals,
): Float64Array {
  const total = addScaled(
    scaled(gradient, unit),
    duals.unit,
    multiplyTransposedVector(equalityRows, duals.equalities),
  );
  terms.forEach(({ source, bound }, i) => {
    if (!source.band) addScaled(total, duals.unit, multiplyTransposedVector(bound.rows, duals.weights[i]));
  });
  return total;
}

function unitOf(objective: Objective, at: Sample, gradient: Float64Array): number {
  // A norm has a natural scale. Any other objective may pass through zero on its way.
  const swing = (objective.band ?? objective.residuals) ? 0 : norm(gradient) * (norm(at.x) || 1);
  return Math.max(Math.abs(at.objective), swing) || 1;
}

function* objectiveHessian(objective: Objective, x: Float64Array): Work<Matrix | undefined> {
  if (objective.hessian) return objective.hessian(x);
  return objective.residuals && scaledMatrix(yield* gram(objective.residuals.jacobian(x)), 2);
}

/** With `secants`, the Hessian of all but the bands is left for the caller to add to `own`. */
export function* buildModel(
  parts: Parts,
  at: Sample,
  duals: Duals | undefined,
  secants: boolean,
): Work<Model> {
  const {
    problem: { objective, constraints = [] },
    sources,
  } = parts;
  const { x } = at;
  const slope = objective.band ? new Float64Array(x.length) : objective.gradient!(x);
  const unit = unitOf(objective, at, slope);
  const [own, pinning] = [zeros(x.length, x.length), zeros(x.length, x.length)];
  const metric = new Float64Array(x.length).fill(1 / (dot(x, x) || 1));
  const shapeBy = (hessian: Matrix, factor: number): void => {
    for (let i = 0; i < x.length; i++)
      metric[i] += CURVATURE_SHARE * factor * Math.abs(hessian.data[i * (x.length + 1)]);
  };
  let bending: Matrix | undefined;
  const bend = (part: VectorFunction, weights: Float64Array): void => {
    if (part.linear || !part.curvature) return;
    addScaled((bending ??= zeros(x.length, x.length)).data, 1, part.curvature(x, weights).data);
  };

  // A norm's multipliers shrink with it, so they carry over in relative terms.
  const carry = !duals || (objective.band ?? objective.residuals) ? 1 : duals.unit / unit;
  const terms: Term[] = [];
  const sets: WorkingSet[] = [];
  for (const [i, source] of sources.entries()) {
    const previous = duals && { ...duals.sets[i], multipliers: scaled(duals.sets[i].multipliers, carry) };
    const set = source.band ? exchange(source.band, at.peaks[i]!.points, previous) : previous;
    const term = linearise(source, x, set?.points ?? new Float64Array(0), unit);
    terms.push({ ...term, bound: { ...term.bound, multipliers: set?.multipliers } });
    sets.push(set ?? { points: new Float64Array(0), multipliers: new Float64Array(0) });
    yield;
    if (!duals || !set) continue;
    if (!source.band) {
      if (!secants) bend(term.function, scaled(duals.weights[i], carry * term.scale));
      continue;
    }
    const { offsets, size } = term.bound;
    const sizes = sizesOf(offsets, size);
    bend(
      term.function,
      offsets.map(
        (value, k) =>
          (term.scale * value * set.multipliers[Math.floor(k / size)]) / (sizes[Math.floor(k / size)] || 1),
      ),
    );
    yield;
    const curvature = bandCurvature(source.band, x, term, set);
    yield* addGram(own, curvature.sliding);
    yield* addGram(pinning, curvature.pinning);
    if (!source.constraint) shapeBy(pinning, 1 / PINNING_SHARE);
  }
  mirrorUpper(own);
  mirrorUpper(pinning);

  if (!secants) {
    const hessian = yield* objectiveHessian(objective, x);
    if (hessian) {
      addScaled(own.data, 1 / unit, hessian.data);
      shapeBy(hessian, 1 / unit);
    }
    let first = 0;
    for (const constraint of constraints) {
      if (!duals || constraint.kind !== 'equality') continue;
      const count = constraint.function.values(x).length;
      bend(constraint.function, scaled(duals.equalities.subarray(first, (first += count)), carry));
      yield;
    }
  }
  return {
    at,
    unit,
    gradient: scaled(slope, 1 / unit),
    equalityRows: parts.equalities.jacobian(x),
    terms,
    sets,
    own,
    bending,
    pinning,
    metric,
  };
}
