// The equilibrium measure of a union of intervals: how charge spreads over them, and how the extrema of best
// approximations do as the degree grows (Kadec, 1960). Its density is Π|x − c_g| / √Π|x − end|, with one c_g in
// each gap, placed so that the signed density integrates to zero over that gap. Interpolation at points spread
// like this is well conditioned on all the intervals, however many points there are.

import { lowerBound } from '../exchange/working-set.ts';

export type Interval = readonly [from: number, to: number];

/** One interval's share of the measure. `quantile` maps a fraction of that share to a place in the interval. */
export interface Share {
  readonly mass: number;
  quantile(fraction: number): number;
}

const GAP_NODES = 48;
const MOST_SWEEPS = 12;

/** A place in a stretch by its angle. Even steps in the angle absorb the singularities at both ends. */
function placeAt(from: number, to: number, angle: number): number {
  return from + (to - from) * Math.sin(angle / 2) ** 2;
}

/** The density in the stretch from `ends[stretch]` to the next end, without those two ends and that stretch's c_g. */
function otherFactors(ends: Float64Array, centres: Float64Array, stretch: number, x: number): number {
  // Each centre is taken with the ends of its own gap, which keeps the product near 1.
  let square = 1;
  for (let i = 0; i < ends.length; i++) {
    if (i !== stretch && i !== stretch + 1) square /= Math.abs(x - ends[i]);
    if (i % 2 === 1 && i !== stretch && i < ends.length - 1) square *= (x - centres[i >> 1]) ** 2;
  }
  return Math.sqrt(square);
}

function gapCentres(ends: Float64Array): Float64Array {
  const centres = new Float64Array(ends.length / 2 - 1).map((_, gap) => (ends[2 * gap + 1] + ends[2 * gap + 2]) / 2);
  for (let sweep = 0, movement = 1; sweep < MOST_SWEEPS && movement > 1e-4; sweep++) {
    movement = 0;
    for (let gap = 0; gap < centres.length; gap++) {
      const [from, to] = [ends[2 * gap + 1], ends[2 * gap + 2]];
      let [mass, moment] = [0, 0];
      for (let i = 0; i < GAP_NODES; i++) {
        // A second crowding of the nodes resolves a neighbour that is much thinner than the gap.
        const turn = (Math.PI * (i + 0.5)) / GAP_NODES;
        const x = placeAt(from, to, placeAt(0, Math.PI, turn));
        const weight = Math.sin(turn) * otherFactors(ends, centres, 2 * gap + 1, x);
        mass += weight;
        moment += weight * x;
      }
      movement = Math.max(movement, Math.abs(moment / mass - centres[gap]) / (to - from));
      centres[gap] = moment / mass;
    }
    // With one gap there is no other centre to move it again.
    if (centres.length === 1) break;
  }
  return centres;
}

/** The intervals must rise, lie apart and have some width. `count` is how many points the measure must resolve. */
export function equilibrium(intervals: readonly Interval[], count: number): Share[] {
  const ends = Float64Array.from(intervals.flat());
  const centres = gapCentres(ends);
  const cells = 32 + Math.ceil(count / Math.sqrt(intervals.length));
  const shares = intervals.map(([from, to], index) => {
    const cumulative = new Float64Array(cells + 1);
    for (let i = 0; i < cells; i++) {
      cumulative[i + 1] = cumulative[i] + otherFactors(ends, centres, 2 * index, placeAt(from, to, (Math.PI * (i + 0.5)) / cells));
    }
    const quantile = (fraction: number): number => {
      const target = fraction * cumulative[cells];
      const cell = Math.min(cells, Math.max(1, lowerBound(cumulative, target))) - 1;
      const within = (target - cumulative[cell]) / (cumulative[cell + 1] - cumulative[cell]);
      return placeAt(from, to, (Math.PI * (cell + within)) / cells);
    };
    return { mass: cumulative[cells], quantile };
  });
  const total = shares.reduce((sum, { mass }) => sum + mass, 0);
  return shares.map((share) => ({ ...share, mass: share.mass / total }));
}
