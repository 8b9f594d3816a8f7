import type { Alternation, Band, Peaks } from '@tapwright/core';
import { errorPeaks, type FilterBand, type Spectrum, toErrors, valueAt } from '@tapwright/dsp';
import { concatenate, linspace, sum, tabulate } from '@tapwright/kernels';
import { polynomialForm } from './polynomial.ts';
import type { FilterSpace } from './space.ts';

/** A band that touches the one before it starts this much later, so that each point belongs to one. */
const HAIR = 1e-13;

function apart(bands: readonly FilterBand[]): FilterBand[] {
  const result: FilterBand[] = [];
  for (const band of bands) {
    const from = Math.max(band.from, (result.at(-1)?.to ?? -1) + HAIR);
    result.push({ from, to: Math.max(from, band.to), gain: band.gain, weight: band.weight });
  }
  return result;
}

function intervalsOf(bands: readonly FilterBand[]): Alternation['intervals'] {
  const intervals: [number, number][] = [];
  for (const { from, to } of bands) {
    const last = intervals.at(-1);
    if (last && from - last[1] < 2 * HAIR) last[1] = to;
    else intervals.push([from, to]);
  }
  return intervals;
}

/** Two points to a lobe, and more where lobes crowd towards the edges. */
function gridOf({ from, to }: FilterBand, length: number): Float64Array {
  if (to === from) return Float64Array.of(from);
  const even = linspace(from, to, 3 + Math.ceil((length * (to - from)) / Math.PI));
  const rim = [0.1, 0.4].map((share) => share * (even[1] - from));
  return concatenate([even, rim.map((offset) => from + offset), rim.map((offset) => to - offset)]).sort();
}

/** The largest weight at a band's edges and middle. */
export function typicalWeight({ from, to, weight }: FilterBand): number {
  return Math.max(...[from, (from + to) / 2, to].map((frequency) => valueAt(weight, frequency)));
}

/** weight × (amplitude − gain) over rising bands. Its points are frequencies in radians. */
export function errorBand(space: FilterSpace, given: readonly FilterBand[]): Band {
  const bands = apart(given);
  const bandAt = (frequency: number): FilterBand => {
    let index = bands.length - 1;
    while (index > 0 && frequency < bands[index].from) index--;
    return bands[index];
  };
  const weightAt = (frequency: number): number => valueAt(bandAt(frequency).weight, frequency);
  const heaviest = Math.max(...bands.map(typicalWeight));
  let grid: Float64Array | undefined;
  let last: { spectrum: Spectrum; peaks: Peaks } | undefined;

  function errorsAt(points: Float64Array, x: Float64Array): Float64Array {
    const values = space.spectrum(x).amplitudes(points);
    for (let first = 0, end = 0; first < points.length; first = end) {
      const band = bandAt(points[end++]);
      while (end < points.length && band.from <= points[end] && points[end] <= band.to) end++;
      toErrors(band, points.subarray(first, end), values.subarray(first, end));
    }
    return values;
  }

  return {
    components: 1,
    linear: true,
    get grid(): Float64Array {
      return (grid ??= concatenate(bands.map((band) => gridOf(band, space.length))));
    },
    peaks(x): Peaks {
      const spectrum = space.spectrum(x);
      if (last?.spectrum !== spectrum) {
        const found = bands.map((band) => errorPeaks(spectrum, band));
        last = { spectrum, peaks: { points: concatenate(found.map(({ points }) => points)), sizes: concatenate(found.map(({ sizes }) => sizes)) } };
      }
      return last.peaks;
    },
    at: (points) => ({
      linear: true,
      values: (x) => errorsAt(points, x),
      jacobian: () => space.rows(points, tabulate(points.length, (i) => weightAt(points[i]))),
    }),
    roundOff: (x) => 4 * Number.EPSILON * heaviest * sum(x.map(Math.abs)),
    alternation: { intervals: intervalsOf(bands), polynomial: polynomialForm(space, weightAt) },
  };
}
