import { type FilterBand, isForcedZero, valueAt } from '@tapwright/dsp';
import type { FilterSpace } from './space.ts';

/** The bands, with every stretch outside them made a band of this weight whose gain ramps between its neighbours'. */
export function withGapsHeld(
  { length, symmetry }: FilterSpace,
  bands: readonly FilterBand[],
  weight: number,
): FilterBand[] {
  const ramp = (from: number, first: number, to: number, last: number): FilterBand[] =>
    to > from
      ? [{ from, to, weight, gain: (at) => first + ((last - first) * (at - from)) / (to - from) }]
      : [];
  const atEnd = (frequency: number, nearest: number): number =>
    isForcedZero(length, symmetry, frequency) ? 0 : nearest;
  const starts = bands.map(({ from, gain }) => valueAt(gain, from));
  const ends = bands.map(({ to, gain }) => valueAt(gain, to));
  return [
    ...ramp(0, atEnd(0, starts[0]), bands[0].from, starts[0]),
    ...bands.flatMap((band, i) => [
      band,
      ...ramp(band.to, ends[i], bands[i + 1]?.from ?? Math.PI, starts[i + 1] ?? atEnd(Math.PI, ends[i])),
    ]),
  ];
}
