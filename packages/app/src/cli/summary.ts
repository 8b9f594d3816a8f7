import { countMultipliers, pathsOf, type Subfilters } from '@tapwright/dsp';
import {
  type Check,
  type Design,
  edgeOf,
  formatFraction,
  formatNumber,
  type NonuniformDesign,
  type Spec,
  type WarpedDesign,
} from '@tapwright/problems';
import { formatTable } from './table.ts';

const SIGNS = { 'at least': '>=', 'at most': '<=' } as const;

export function formatFigure(figure: string, value: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e9) return String(value);
  if (figure.endsWith('Db') && Math.abs(value) >= 1) return value.toFixed(2);
  return formatNumber(value, figure === 'peakGain' ? 6 : 4);
}

/** What a design is, in a few words. */
export function titleOf(spec: Spec): string {
  if (spec.kind === 'fir') return 'Filter:';
  if (spec.kind === 'masking') return 'Masking filter:';
  if (spec.kind === 'nonuniform-bank') return `Nonuniform bank: ${spec.widths.length} channels,`;
  return `${spec.kind === 'cosine-bank' ? 'Cosine' : 'Warped'} bank: ${spec.channels} channels,`;
}

function headline(design: Design): string {
  const { spec, figures, delay } = design;
  const detail =
    spec.kind === 'fir'
      ? `, ${spec.symmetry ?? 'even'} symmetry`
      : 'warp' in design
        ? `, warp ${formatNumber(design.warp)}`
        : '';
  return `${titleOf(spec)} ${figures.taps} taps, delay ${delay}${detail}`;
}

function channelTable(design: NonuniformDesign | WarpedDesign): string {
  const { sampleRate } = design.spec;
  const show = (edge: number): string =>
    formatNumber(edge * (sampleRate ? sampleRate / 2 : 1), sampleRate ? 5 : 4) + (sampleRate ? ' Hz' : '');
  let edge = 0;
  const rows =
    'warp' in design
      ? design.decimation.map((factor, k, { length }) => [
          ...[k, k + 1].map((each) => show(edgeOf(each, length, design.warp))),
          formatFraction(1, factor),
          design.prototype.length,
        ])
      : design.channels.map(({ period, phases }) => [
          show(edge),
          show((edge += phases.length / period)),
          formatFraction(phases.length, period),
          Math.max(...phases.map(({ taps }) => taps.length)),
        ]);
  return formatTable([
    ['channel', 'from', 'to', 'rate', 'taps'],
    ...rows.map((row, k) => [k, ...row].map(String)),
  ]);
}

function subfilterTable({ filters, network }: Subfilters): string {
  const uses = pathsOf(network).flatMap((path) => path.filters);
  const rows = Object.entries(filters).map(([name, taps]) =>
    [
      name,
      taps.length,
      uses.find(({ filter }) => filter === name)?.stretch ?? '',
      countMultipliers(taps),
    ].map(String),
  );
  return formatTable([['subfilter', 'taps', 'stretch', 'multipliers'], ...rows]);
}

/** A band's limit is shown with its edges. */
function labelOf({ spec }: Design, { figure, band }: Check): string {
  if (!('bands' in spec) || band === undefined) return figure;
  const { from, to } = spec.bands[band];
  return `${figure}, ${from} to ${to}${spec.sampleRate ? ' Hz' : ''}`;
}

/** What was asked beside what was reached. Figures go by their names in the design file. */
export function formatSummary(design: Design): string {
  const { checks, figures, run, status } = design;
  const checkRows = checks.map((check) => [
    labelOf(design, check),
    `${SIGNS[check.relation]} ${formatNumber(check.asked, 8)}`,
    formatFigure(check.figure, check.reached),
    check.met ? 'met' : 'MISSED',
  ]);
  const otherRows = Object.entries<number>({ ...figures })
    // Weighted figures are 0 when every band has a limit in place of a weight.
    .filter(([figure, value]) => figure !== 'taps' && !(value === 0 && /error|energy/i.test(figure)))
    .filter(([figure, value]) => !checks.some((check) => check.figure === figure && check.reached === value))
    .map(([figure, value]) => [figure, '', formatFigure(figure, value)]);
  return [
    `${headline(design)} (method ${run.method}${run.solver === 'none' ? '' : `, solver ${run.solver}`}${run.route.map((name) => `, by ${name}`).join('')})`,
    formatTable([['figure', 'asked', 'reached'], ...checkRows, ...otherRows]),
    ...('network' in design ? [subfilterTable(design as Subfilters)] : []),
    ...('warp' in design || 'channels' in design ? [channelTable(design)] : []),
    `The spec is ${status}.`,
  ].join('\n\n');
}
