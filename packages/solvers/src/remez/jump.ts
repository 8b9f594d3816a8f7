// What a jump in the target adds to the equilibrium measure of two intervals. Off them, the error continues to a
// function with a pole at the centre of the gap, and with a zero beyond their outer ends. The pole's harmonic measure
// is one more ripple, drawn to the gap's edges. The zero's takes one away, and it lies wherever that leaves a whole
// number on each side. Both are given here cell by cell, from the `even` masses of the equilibrium measure.
import { addScaled, over, scaled, sumAbs, times } from '@tapwright/kernels';

/** A side that loses nearly all of the ripple loses it at its very end, which the cells cannot resolve. */
const LEAST_SHARE = 0.03;

export function poleMasses(
  ends: Float64Array,
  centre: number,
  places: Float64Array,
  even: Float64Array,
): Float64Array {
  const residue = Math.sqrt(Math.abs(ends.reduce((product, end) => product * (centre - end), 1)));
  const distances = scaled(places, 1 / Math.sqrt(residue), centre);
  return over(even, times(distances, distances));
}

/** The pole's signed integral over its gap, to first order in how the `mean` of the other factors leans there. */
export function poleRise(from: number, to: number, mean: number): number {
  return (2 * Math.PI * (2 * mean - from - to)) / (to - from);
}

/** Where one side loses its `share` of the ripple. The masses add up to 1. */
export function zeroMasses(
  ends: Float64Array,
  centre: number,
  places: Float64Array,
  even: Float64Array,
  share: number,
): Float64Array {
  const [own, other] = places[0] < centre ? [ends[0], ends[3]] : [ends[3], ends[0]];
  // For a narrow gap the measure is Poisson's kernel, whose integral up to the centre is an arctangent.
  const slope = Math.tan((Math.PI / 2) * Math.max(LEAST_SHARE, Math.min(1 - LEAST_SHARE, share)));
  const contrast = (slope ** 2 * (other - centre)) / (centre - own);
  const distances = addScaled(
    new Float64Array(places.length).fill(1),
    (contrast - 1) / (other - own),
    scaled(places, 1, own),
  );
  const masses = over(even, distances);
  return scaled(masses, 1 / sumAbs(masses));
}
