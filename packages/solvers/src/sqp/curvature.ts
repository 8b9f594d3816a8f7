import { sizesOf, type VectorFunction } from '@tapwright/core';
import {
  addGram,
  addScaled,
  dot,
  type Matrix,
  mirrorUpper,
  scaled,
  type Work,
  zeros,
} from '@tapwright/kernels';
import { hessianOf, type Term } from '../exchange/linearisation.ts';
import type { WorkingSet } from '../exchange/working-set.ts';
import { bandCurvature, PINNING_SHARE } from './band-curvature.ts';
import type { Parts } from './sample.ts';

export interface Curvature {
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

interface Place {
  readonly x: Float64Array;
  readonly unit: number;
  readonly terms: readonly Term[];
  readonly sets: readonly WorkingSet[];
}

interface Duals {
  readonly weights: readonly Float64Array[];
  readonly equalities: Float64Array;
}

const CURVATURE_SHARE = 1e-3;

/** Each point's multiplier, spread over its components in the direction of the error. */
function bandWeights({ bound: { offsets, size }, scale }: Term, { multipliers }: WorkingSet): Float64Array {
  const sizes = sizesOf(offsets, size);
  return offsets.map((value, k) => {
    const point = Math.floor(k / size);
    return (scale * value * multipliers[point]) / (sizes[point] || 1);
  });
}

/** Where the parts use secants, this covers only the bands, and the caller adds the estimate to `own`. */
export function* curvatureAt(parts: Parts, { x, unit, terms, sets }: Place, duals?: Duals): Work<Curvature> {
  const { objective, constraints = [] } = parts.problem;
  const [own, pinning] = [zeros(x.length, x.length), zeros(x.length, x.length)];
  const metric = new Float64Array(x.length).fill(1 / (dot(x, x) || 1));
  let bending: Matrix | undefined;
  function shapeBy(hessian: Matrix, factor: number): void {
    for (let i = 0; i < x.length; i++)
      metric[i] += CURVATURE_SHARE * factor * Math.abs(hessian.data[i * (x.length + 1)]);
  }
  function* bend(part: VectorFunction, weights: Float64Array): Work<void> {
    if (part.linear || !part.curvature) return;
    const added = part.curvature(x, weights);
    bending = bending ? { ...added, data: addScaled(bending.data.slice(), 1, added.data) } : added;
    yield;
  }

  for (const [i, term] of terms.entries()) {
    const { band, constraint } = term.source;
    if (duals && band) {
      yield* bend(term.function, bandWeights(term, sets[i]));
      const rows = yield* bandCurvature(band, x, term, sets[i]);
      yield* addGram(own, rows.sliding);
      yield* addGram(pinning, rows.pinning);
      // The objective's band comes first, so `pinning` holds nothing else yet.
      if (!constraint) shapeBy(pinning, 1 / PINNING_SHARE);
    } else if (duals && !parts.secants) {
      yield* bend(term.function, scaled(duals.weights[i], term.scale));
    }
  }
  for (const matrix of [own, pinning]) {
    mirrorUpper(matrix);
    yield;
  }
  if (parts.secants) return { own, bending, pinning, metric };

  const hessian = yield* hessianOf(objective, x);
  if (hessian) {
    addScaled(own.data, 1 / unit, hessian.data);
    shapeBy(hessian, 1 / unit);
  }
  let first = 0;
  for (const constraint of constraints) {
    if (!duals || constraint.kind !== 'equality') continue;
    const count = constraint.function.values(x).length;
    yield* bend(constraint.function, duals.equalities.subarray(first, (first += count)));
  }
  return { own, bending, pinning, metric };
}
