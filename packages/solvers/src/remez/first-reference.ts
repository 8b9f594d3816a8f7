import type { Alternation } from '@tapwright/core';
import { concatenate } from '@tapwright/kernels';
import { equilibrium, type Interval } from './equilibrium.ts';

/** An interval of the band, ready to take any number of points. */
interface Site {
  /** The points that it deserves, as a real number. */
  readonly due: number;
  readonly most: number;
  place(count: number): number[];
}

function sitesOf({ intervals, polynomial }: Alternation, total: number): Site[] {
  const abscissa = (point: number): number => polynomial?.abscissa(point) ?? point;
  const direction = abscissa(intervals[intervals.length - 1][1]) < abscissa(intervals[0][0]) ? -1 : 1;
  const images = intervals.map(([from, to]): Interval => [direction * abscissa(from), direction * abscissa(to)]);
  const wide = images.filter(([from, to]) => to - from > 1e-13 * (Math.abs(from) + Math.abs(to)));
  const shares = wide.length > 0 ? equilibrium(wide, total) : [];
  // No alternation can use an end where the weight vanishes, so the points keep half a step from it.
  const insets = intervals.map((ends) => ends.map((end) => (polynomial?.weight(end) === 0 ? 0.5 : 0)));
  const bases = insets.map(([first, last]) => 1 - first - last);
  const steps = total - bases.reduce((sum, base) => sum + base, 0);

  return intervals.map(([from, to], i) => {
    const share = shares[wide.indexOf(images[i])];
    if (!share) return { due: bases[i], most: Math.floor(bases[i]), place: (count) => (count > 0 ? [from] : []) };
    const [first, last] = insets[i];
    const pointAt = (fraction: number): number => {
      if (fraction <= 0 || fraction >= 1) return fraction <= 0 ? from : to;
      const image = direction * share.quantile(fraction);
      return Math.min(to, Math.max(from, polynomial?.point(image) ?? image));
    };
    const place = (count: number): number[] => {
      const span = count - 1 + first + last;
      const points: number[] = [];
      for (let k = 0; k < count; k++) points.push(pointAt(count === 1 ? 0.5 : (k + first) / span));
      return points;
    };
    return { due: steps > 0 ? bases[i] + share.mass * steps : share.mass * total, most: total, place };
  });
}

/** Whole counts that add up to the total and stay closest to what is due, or fewer if there is no room. */
function apportion(sites: readonly Site[], total: number): number[] {
  const counts = sites.map(({ due, most }) => Math.max(0, Math.min(most, Math.floor(due) - 1)));
  const claim = (i: number): number => (counts[i] < sites[i].most ? sites[i].due - counts[i] : -Infinity);
  for (let left = total - counts.reduce((sum, count) => sum + count, 0); left > 0; left--) {
    const next = counts.reduce((best, _, i) => (claim(i) > claim(best) ? i : best), 0);
    if (claim(next) > -Infinity) counts[next]++;
  }
  return counts;
}

/** `total` rising points spread by the equilibrium measure, or fewer if the band has no room for them. */
export function firstReference(alternation: Alternation, total: number): Float64Array {
  const sites = sitesOf(alternation, total);
  const counts = apportion(sites, total);
  return concatenate(sites.map((site, i) => site.place(counts[i])));
}
