// The quadratic model of a problem at one point, scaled so that the objective is about 1.
import { isNorm } from '@tapwright/core';
import {
  addScaled,
  type Matrix,
  multiplyTransposedVector,
  norm,
  scaled,
  type Work,
} from '@tapwright/kernels';
import type { PreparedSolution } from '../cone/prepared-program.ts';
import { linearise, type Term } from '../exchange/linearisation.ts';
import { exchange, type WorkingSet } from '../exchange/working-set.ts';
import { type Curvature, curvatureAt } from './curvature.ts';
import type { Parts, Sample } from './sample.ts';
import { selectPoints } from './selection.ts';

/** The lists follow the sources. Those that are no band have multipliers but no points. */
export interface Model extends Curvature {
  readonly at: Sample;
  /** The change in the objective that the model calls 1. */
  readonly unit: number;
  readonly gradient: Float64Array;
  readonly equalityRows: Matrix;
  readonly terms: readonly Term[];
  readonly sets: readonly WorkingSet[];
  readonly onGrids: readonly (Float64Array | undefined)[];
}

/** A model and the solution of its subproblem. */
export interface Solved {
  readonly model: Model;
  readonly solution: PreparedSolution;
}

const NONE: Float64Array = new Float64Array(0);

/** The gradient of the Lagrangian under these multipliers, less its bands, whose points change between models. */
export function lagrangianGradient(
  { gradient, equalityRows, terms, unit }: Model,
  { model, solution }: Solved,
): Float64Array {
  const total = addScaled(
    scaled(gradient, unit),
    model.unit,
    multiplyTransposedVector(equalityRows, solution.equalityMultipliers),
  );
  terms.forEach(({ source, bound }, i) => {
    if (!source.band)
      addScaled(total, model.unit, multiplyTransposedVector(bound.rows, solution.bounds[i].weights));
  });
  return total;
}

export function* buildModel(parts: Parts, at: Sample, last?: Solved): Work<Model> {
  const { objective } = parts.problem;
  const { x } = at;
  const slope = objective.band ? new Float64Array(x.length) : objective.gradient!(x);
  const unit = Math.max(Math.abs(at.objective), isNorm(objective) ? 0 : norm(slope) * (norm(x) || 1)) || 1;
  // A norm's multipliers shrink with it, so they carry over in relative terms.
  const carry = !last || isNorm(objective) ? 1 : last.model.unit / unit;

  const [terms, sets, onGrids]: [Term[], WorkingSet[], (Float64Array | undefined)[]] = [[], [], []];
  for (const [i, source] of parts.sources.entries()) {
    const { band, constraint } = source;
    const previous = last && {
      points: last.model.sets[i].points,
      multipliers: scaled(last.solution.bounds[i].multipliers, carry),
    };
    const chosen =
      band &&
      selectPoints(
        band,
        x,
        at.peaks[i]!,
        constraint?.kind === 'band' ? constraint.limit : unit,
        last?.model.onGrids[i],
      );
    const set = chosen
      ? exchange(chosen.peaks, chosen.others, previous)
      : (previous ?? { points: NONE, multipliers: NONE });
    const term = yield* linearise(source, x, set.points, unit);
    terms.push({ ...term, bound: { ...term.bound, multipliers: set.multipliers } });
    sets.push(set);
    onGrids.push(chosen?.onGrid);
  }
  const duals = last && {
    weights: last.solution.bounds.map(({ weights }) => scaled(weights, carry)),
    equalities: scaled(last.solution.equalityMultipliers, carry),
  };
  const curvature = yield* curvatureAt(parts, { x, unit, terms, sets }, duals);
  return {
    at,
    unit,
    gradient: scaled(slope, 1 / unit),
    equalityRows: parts.equalities.jacobian(x),
    terms,
    sets,
    onGrids,
    ...curvature,
  };
}
