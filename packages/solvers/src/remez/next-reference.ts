import type { Peaks } from '@tapwright/core';
import { alternatingSigns, times } from '@tapwright/kernels';

/**
 * The points where the error alternates at the greatest height: up to `count` of them, the highest peak
 * among them. The old reference stands in for any lobe that the search for peaks lost to round-off, with the
 * signs that levelling gave it.
 */
export function nextReference(
  count: number,
  peaks: Peaks,
  errors: Float64Array,
  reference: Float64Array = new Float64Array(0),
  level: number = 0,
): Float64Array {
  // Once the exchange is under way, the peaks themselves are usually the answer, but for the lower end.
  const skip = errors.length > count && peaks.sizes[0] < peaks.sizes[count] ? 1 : 0;
  if (errors.length === count || errors.length === count + 1) {
    const folded = times(errors.subarray(skip, skip + count), alternatingSigns(count)).sort();
    if (Math.max(folded[0], -folded[count - 1]) > 0.999 * Math.abs(level))
      return peaks.points.subarray(skip, skip + count);
  }

  const points: number[] = [];
  const sizes: number[] = [];
  const least = Math.abs(level);
  let lastIsPositive = false;
  for (let i = 0, j = 0; i < peaks.points.length || j < reference.length;) {
    const isPeak = j === reference.length || (i < peaks.points.length && peaks.points[i] < reference[j]);
    // A peak on a point of the reference is that point.
    if (!isPeak && peaks.points[i] === reference[j]) i++;
    const point = isPeak ? peaks.points[i] : reference[j];
    const size = isPeak ? peaks.sizes[i] : least;
    const isPositive = isPeak ? errors[i++] > 0 : (j++ % 2 === 0) === level >= 0;
    if (size < least) continue;
    if (points.length === 0 || isPositive !== lastIsPositive) {
      points.push(point);
      sizes.push(size);
    } else if (size > sizes[sizes.length - 1]) {
      points[points.length - 1] = point;
      sizes[sizes.length - 1] = size;
    }
    lastIsPositive = isPositive;
  }

  // An end can go alone. An inner point must take a neighbour along, or the signs would stop alternating.
  while (points.length > count) {
    const last = points.length - 1;
    let lowest = sizes[0] <= sizes[last] ? 0 : last;
    for (let k = 1; k < last && points.length > count + 1; k++) if (sizes[k] < sizes[lowest]) lowest = k;
    const isEnd = lowest === 0 || lowest === last;
    const first = isEnd || sizes[lowest + 1] < sizes[lowest - 1] ? lowest : lowest - 1;
    points.splice(first, isEnd ? 1 : 2);
    sizes.splice(first, isEnd ? 1 : 2);
  }
  return Float64Array.from(points);
}
