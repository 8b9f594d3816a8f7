import { sizesOf } from '@tapwright/core';
import { nearest, scaled, type Work } from '@tapwright/kernels';
import type { PreparedSolution } from '../cone/prepared-program.ts';
import { linearise } from '../exchange/linearisation.ts';
import { withPoints } from '../exchange/working-set.ts';
import type { Model } from './model.ts';
import type { Sample } from './sample.ts';

/**
 * The model, warmed by a solution's multipliers, with more working points: the trial's peaks that pass their
 * bound and stand more than `least` above the point that should have held them.
 */
export function* withMissedPeaks(
  model: Model,
  solution: PreparedSolution,
  trial: Sample,
  least: number,
): Work<Model> {
  const sets = model.sets.map(({ points }, i) => ({ points, multipliers: solution.bounds[i].multipliers }));
  const terms = [...model.terms];
  for (const [i, { bound, scale, source, function: part }] of model.terms.entries()) {
    const peaks = trial.peaks[i];
    if (peaks) {
      const held = sizesOf(scaled(part.values(trial.x), scale), bound.size);
      const allowed = bound.radius! + solution.bounds[i].level;
      const missed = peaks.points.filter(
        (point, k) =>
          scale * peaks.sizes[k] > Math.max(allowed, held[nearest(sets[i].points, point)]) + least,
      );
      if (missed.length > 0) {
        sets[i] = withPoints(sets[i], missed);
        terms[i] = yield* linearise(source, model.at.x, sets[i].points, model.unit);
      }
    }
    terms[i] = { ...terms[i], bound: { ...terms[i].bound, multipliers: sets[i].multipliers } };
  }
  return { ...model, sets, terms };
}
