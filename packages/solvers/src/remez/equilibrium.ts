// The equilibrium measure of a union of intervals: how charge spreads over them, and how the extrema of best
// approximations do as the degree grows (Kadec, 1960). Its density is Π|x − c_g| / √Π|x − end|, with one c_g in
// each gap, placed so that the signed density integrates to zero over that gap. Interpolation at points spread
// like this is well conditioned on all the intervals, however many points there are.

import {
  addScaled,
  dot,
  invertCumulative,
  linspace,
  over,
  rootsOfSizes,
  scaled,
  sum,
  times,
} from '@tapwright/kernels';

export type Interval = readonly [from: number, to: number];

/** One interval's share of the measure. `quantiles` maps rising fractions of that share to places in the interval. */
export interface Share {
  readonly mass: number;
  quantiles(fractions: Float64Array): Float64Array;
}

const GAP_NODES = 48;
const BAND_CELLS = 48;
const MOST_SWEEPS = 12;

/** Places in a stretch by their angles. Even steps in the angle absorb the singularities at both ends. */
function placesAt(from: number, to: number, angles: Float64Array): Float64Array {
  const sines = scaled(angles, 0.5).map(Math.sin);
  return scaled(times(sines, sines), to - from, from / (from - to));
}

/** Middles of cells in the angle, and their widths. They crowd towards the ends again, where a thin neighbour is felt. */
function crowdedCells(count: number): { angles: Float64Array; widths: Float64Array } {
  const turns = linspace(Math.PI / (2 * count), Math.PI - Math.PI / (2 * count), count);
  return { angles: placesAt(0, Math.PI, turns), widths: turns.map(Math.sin) };
}

/** The density in the stretch from `ends[stretch]` to the next end, without those two ends and that stretch's c_g. */
function otherFactors(
  ends: Float64Array,
  centres: Float64Array,
  stretch: number,
  places: Float64Array,
): Float64Array {
  // Each centre is taken with the ends of its own gap, which keeps the product near 1.
  let square: Float64Array = new Float64Array(places.length).fill(1);
  for (let i = 0; i < ends.length; i++) {
    if (i !== stretch && i !== stretch + 1) square = over(square, scaled(places, 1, ends[i]));
    if (i % 2 === 0 || i === stretch || i === ends.length - 1) continue;
    const distances = scaled(places, 1, centres[i >> 1]);
    square = times(square, times(distances, distances));
  }
  return rootsOfSizes(square);
}

function gapCentres(ends: Float64Array): Float64Array {
  const centres = new Float64Array(ends.length / 2 - 1).map(
    (_, gap) => (ends[2 * gap + 1] + ends[2 * gap + 2]) / 2,
  );
  const { angles, widths } = crowdedCells(GAP_NODES);
  // With one gap there is no other centre to move it again.
  for (
    let sweep = 0, movement = 1;
    sweep < (centres.length > 1 ? MOST_SWEEPS : 1) && movement > 1e-4;
    sweep++
  ) {
    movement = 0;
    for (let gap = 0; gap < centres.length; gap++) {
      const [from, to] = [ends[2 * gap + 1], ends[2 * gap + 2]];
      const places = placesAt(from, to, angles);
      const density = otherFactors(ends, centres, 2 * gap + 1, places);
      const centre = dot(times(density, widths), places) / dot(density, widths);
      movement = Math.max(movement, Math.abs(centre - centres[gap]) / (to - from));
      centres[gap] = centre;
    }
  }
  return centres;
}

/** The intervals must rise, lie apart and have some width. `count` is how many points the measure must resolve. */
export function equilibrium(intervals: readonly Interval[], count: number): Share[] {
  const ends = Float64Array.from(intervals.flat());
  const centres = gapCentres(ends);
  const cells = BAND_CELLS + Math.ceil(4 * Math.sqrt(count));
  const knots = placesAt(0, Math.PI, linspace(0, Math.PI, cells + 1));
  const widths = addScaled(knots.slice(1), -1, knots.subarray(0, cells));
  const middles = addScaled(knots.slice(0, cells), 0.5, widths);
  const shares = intervals.map(([from, to], index) => {
    const masses = times(widths, otherFactors(ends, centres, 2 * index, placesAt(from, to, middles)));
    const mass = sum(masses);
    const quantiles = (fractions: Float64Array): Float64Array =>
      placesAt(from, to, invertCumulative(knots, masses, scaled(fractions, mass)));
    return { mass, quantiles };
  });
  const total = shares.reduce((all, { mass }) => all + mass, 0);
  return shares.map(({ mass, quantiles }) => ({ mass: mass / total, quantiles }));
}
