import { type Band, type Peaks, sizesOf } from '@tapwright/core';
import { addScaled, maxAbs, scaled } from '@tapwright/kernels';

export interface Selection {
  readonly peaks: Float64Array;
  readonly others: Float64Array;
  /** The error on the band's grid, to measure the next step by. */
  readonly onGrid: Float64Array;
}

/**
 * The points of a band that the next step might push past `limit`, judging by how far the last one moved the
 * error. A subproblem's cost grows with its points, and a correction adds any that prove to be missing.
 */
export function selectPoints(
  band: Band,
  x: Float64Array,
  found: Peaks,
  limit: number,
  lastOnGrid?: Float64Array,
): Selection {
  const onGrid = band.at(band.grid).values(x);
  const movement = lastOnGrid
    ? maxAbs(sizesOf(addScaled(scaled(lastOnGrid, -1), 1, onGrid), band.components))
    : Infinity;
  const sizes = sizesOf(onGrid, band.components);
  const lowestPeak = Math.min(maxAbs(found.sizes), 0.5 * limit - 2 * movement);
  return {
    peaks: found.points.filter((_, i) => found.sizes[i] >= lowestPeak),
    others: band.grid.filter((_, i) => sizes[i] >= limit - movement / 2),
    onGrid,
  };
}
