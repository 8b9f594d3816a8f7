import { union } from '@tapwright/core';
import { lowerBound, maxAbs, nearest, sum } from '@tapwright/kernels';

/** Rising points of a band, each with its multiplier. */
export interface WorkingSet {
  readonly points: Float64Array;
  readonly multipliers: Float64Array;
}

/** The points that carry a multiplier. Interior-point methods leave slack ones a little above zero. */
export function activePoints({ points, multipliers }: WorkingSet): Float64Array {
  const least = Math.min(1e-6 * maxAbs(multipliers), (1e-4 * sum(multipliers)) / points.length);
  return points.filter((_, i) => multipliers[i] > least);
}

/**
 * The next working set: these peaks and other points. Each old multiplier moves to the nearest peak, since that
 * is where the constraint which carried it has gone.
 */
export function exchange(peaks: Float64Array, others: Iterable<number>, previous?: WorkingSet): WorkingSet {
  const points = union(peaks, others);
  const multipliers = new Float64Array(points.length);
  if (previous && peaks.length > 0) {
    previous.points.forEach((point, i) => {
      multipliers[lowerBound(points, peaks[nearest(peaks, point)])] += previous.multipliers[i];
    });
  }
  return { points, multipliers };
}

/** The set with more points, which carry nothing yet. */
export function withPoints(set: WorkingSet, added: Float64Array): WorkingSet {
  const points = union(set.points, added);
  const multipliers = new Float64Array(points.length);
  set.points.forEach((point, i) => (multipliers[lowerBound(points, point)] = set.multipliers[i]));
  return { points, multipliers };
}
