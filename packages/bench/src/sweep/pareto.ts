import { costOf, isBetterHigh, leadingFigure, type Spec } from '@tapwright/problems';
import type { Grid } from './grid.ts';
import type { SweepRow } from './sweep.ts';

/** The points that no other beats in one cost without losing in the other, in rising order of the first. */
export function paretoFront<Point>(
  points: readonly Point[],
  costsOf: (point: Point) => readonly [number, number],
): Point[] {
  let least = Infinity;
  return points
    .map((point) => ({ point, costs: costsOf(point) }))
    .sort((a, b) => a.costs[0] - b.costs[0] || a.costs[1] - b.costs[1])
    .filter(({ costs }) => costs[1] < least && (least = costs[1]) < Infinity)
    .map(({ point }) => point);
}

/** The two quantities that a sweep sets against each other: each a varied field or a figure. */
export interface TradeOff {
  readonly across: string;
  readonly up: string;
  valueOf(row: SweepRow, name: string): number;
  /** Of the rows that meet their spec. */
  readonly front: readonly SweepRow[];
}

export function tradeOffOf(
  { variations }: Grid,
  spec: Spec,
  rows: readonly SweepRow[],
  axes: readonly string[] = [],
): TradeOff {
  const designed = rows.filter(({ status }) => status !== 'failed');
  const fields = variations.map(({ field }) => field);
  // What was reached says more than what was asked.
  const valueOf = ({ figures, values }: SweepRow, name: string): number =>
    Object.hasOwn(figures, name) ? figures[name] : Number(values[fields.indexOf(name)]);
  const figures = designed[0]?.figures ?? {};
  const leading = leadingFigure(spec, figures);
  const numeric = variations.find(({ values }) => values.every((value) => typeof value === 'number'))?.field;
  const fallback =
    ['distortion', 'multipliers', 'taps'].find((name) => name in figures && name !== leading) ?? 'taps';
  const [across = numeric ?? fallback, up = leading === across ? 'attenuationDb' : leading] = axes;
  const cost = (row: SweepRow, name: string): number => costOf(name, { [name]: valueOf(row, name) });
  const met = designed.filter(
    (row) => row.status === 'met' && Number.isFinite(valueOf(row, across) + valueOf(row, up)),
  );
  // A field such as a band's edge is better in neither direction. Its dear end is the one where the other figure is best.
  const isOpen = !(across in figures) && !isBetterHigh(across);
  const [low, high] = [1, -1].map((sign) =>
    paretoFront(met, (row) => [sign * cost(row, across), cost(row, up)]),
  );
  return {
    across,
    up,
    valueOf,
    front: isOpen && high.length > low.length ? high.reverse() : isBetterHigh(across) ? low.reverse() : low,
  };
}
