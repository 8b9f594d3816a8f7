import type { Grid } from '@tapwright/bench/sweep/grid';
import type { TradeOff } from '@tapwright/bench/sweep/pareto';
import type { SweepRow } from '@tapwright/bench/sweep/sweep';
import { formatFigure, type Rows } from '@tapwright/io/summary';
import type { Axis, Block, Curve, Page } from '../page.ts';
import { rounded } from './curves.ts';

const MOST_ROWS = 200;
/** With more values than this, a second field gets no colours. */
const MOST_GROUPS = 6;

export function describeSweep(rows: readonly SweepRow[]): string {
  const counts = (['met', 'missed', 'failed'] as const).map(
    (status) => `${rows.filter((row) => row.status === status).length} ${status}`,
  );
  return `${rows.length} points: ${counts.join(', ')}.`;
}

/** At most so many, evenly spread. */
export function frontRows({ variations }: Grid, { across, up, front }: TradeOff, most: number): Rows {
  const fields = variations.map(({ field }) => field);
  const figures = [across, up].filter((name) => !fields.includes(name));
  const count = Math.min(most, front.length);
  const shown = Array.from(
    { length: count },
    (_, i) => front[Math.round((i * (front.length - 1)) / Math.max(1, count - 1))],
  );
  return [
    [...fields, ...figures],
    ...shown.map((row) => [
      ...row.values.map(String),
      ...figures.map((name) => (name in row.figures ? formatFigure(name, row.figures[name]) : '')),
    ]),
  ];
}

export function sweepPage(grid: Grid, rows: readonly SweepRow[], tradeOff: TradeOff): Page {
  const [{ across, up, valueOf, front }, { variations }] = [tradeOff, grid];
  const describe = ({ values }: SweepRow): string =>
    variations.map(({ field }, i) => `${field} ${values[i]}`).join(', ');
  const curveOf = (label: string, own: readonly SweepRow[], style: Curve['style']): Curve => ({
    label,
    style,
    x: own.map((row) => rounded(valueOf(row, across))),
    y: own.map((row) => rounded(valueOf(row, up))),
    notes: own.map((row, i) => [i, describe(row)]),
  });
  const drawn = rows.filter(
    (row) => row.status !== 'failed' && Number.isFinite(valueOf(row, across) + valueOf(row, up)),
  );
  const [met, missed] = ['met', 'missed'].map((status) => drawn.filter((row) => row.status === status));
  const second = variations.findIndex(
    ({ field, values }) => field !== across && values.length <= MOST_GROUPS,
  );
  const groups =
    second < 0
      ? [curveOf('met', met, 'points')]
      : variations[second].values.map((value) =>
          curveOf(
            `${variations[second].field} ${value}`,
            met.filter(({ values }) => values[second] === value),
            'points',
          ),
        );
  const curves = [...groups, curveOf('missed', missed, 'points')].map((curve, colour): Curve => ({
    ...curve,
    colour,
  }));
  const axisOf = (label: string): Axis => {
    const values = Float64Array.from(drawn, (row) => valueOf(row, label)).sort();
    return { label, log: values[0] > 0 && values[values.length - 1] > 50 * values[0] };
  };
  const failures = rows.filter(({ status }) => status === 'failed').slice(0, MOST_ROWS);
  const blocks: (Block | false)[] = [
    drawn.length > 0 && {
      type: 'plot',
      title: `${up} against ${across}`,
      x: axisOf(across),
      y: axisOf(up),
      curves: [{ ...curveOf('Pareto front', front, 'line'), colour: 6 }, ...curves].filter(
        ({ x }) => x.length > 0,
      ),
      isWide: true,
    },
    front.length > 0 && {
      type: 'table',
      title: 'The Pareto front',
      rows: frontRows(grid, tradeOff, MOST_ROWS),
    },
    failures.length > 0 && {
      type: 'table',
      title: 'Failures',
      rows: [['point', 'reason'], ...failures.map((row) => [describe(row), row.message ?? ''])],
    },
  ];
  return {
    title: `Sweep of ${variations.map(({ field }) => field).join(' and ')}`,
    verdict: { text: describeSweep(rows), isGood: rows.every(({ status }) => status === 'met') },
    blocks: blocks.filter((block) => block !== false),
  };
}
