import type { Work } from '@tapwright/kernels';
import type { Accuracy } from '../cone/program.ts';
import type { Merit, Standing } from './merit.ts';
import { withMissedPeaks } from './missed-peaks.ts';
import type { Solved } from './model.ts';
import { type Parts, type Sample, sampleAt } from './sample.ts';
import type { Subproblem } from './subproblem.ts';

/** A step tried. Its model has any points that corrections added. */
export interface Attempt extends Solved {
  readonly trial: Sample;
  readonly corrections: number;
  /** The fall in the merit function, in the model's units: as forecast, and as found. */
  readonly forecast: number;
  readonly gain: number;
}

/** A step that gains this share of its forecast needs no correction. */
export const GOOD = 0.6;
const MOST_CORRECTIONS = 4;

/** Solves a subproblem, and corrects its step for as long as that closes the gap to the forecast quickly. */
export function* attempt(
  parts: Parts,
  subproblem: Subproblem,
  merit: Merit,
  accuracy: Accuracy,
): Work<Attempt> {
  let { model } = subproblem;
  let solution = yield* subproblem.step(accuracy);
  merit.follow(solution, model.unit, subproblem.restraint.penalty);
  const fall = (to: Standing): number => (merit.of(model.at) - merit.of(to)) / model.unit;
  const forecast = fall(subproblem.forecast(solution.x));
  let trial = sampleAt(parts, subproblem.land(solution.x));

  // With equalities alone, landing on them was the whole correction.
  const worthCorrecting =
    parts.sources.length > 0 && (forecast > 10 * accuracy.tolerance || !model.at.feasible);
  let corrections = 0;
  while (worthCorrecting && corrections < MOST_CORRECTIONS && fall(trial) < GOOD * forecast) {
    corrections++;
    const shortfall = forecast - fall(trial);
    subproblem = yield* subproblem.on(
      yield* withMissedPeaks(model, solution, trial, Math.max(accuracy.tolerance, 0.1 * forecast)),
    );
    const corrected = yield* subproblem.correct(trial, accuracy);
    const next = sampleAt(parts, subproblem.land(corrected.x));
    if (!(fall(next) > fall(trial))) break;
    [model, trial, solution] = [subproblem.model, next, corrected];
    if (forecast - fall(trial) > 0.5 * shortfall) break;
  }
  return { model, trial, solution, forecast, gain: fall(trial), corrections };
}
