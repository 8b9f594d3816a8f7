import { countMultipliers, pathsOf, type Subfilters } from '@tapwright/dsp';
import { type Check, type Design, formatNumber } from '@tapwright/problems';
import { formatTable } from './table.ts';

const SIGNS = { 'at least': '>=', 'at most': '<=' } as const;

export function formatFigure(figure: string, value: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e9) return String(value);
  if (figure.endsWith('Db') && Math.abs(value) >= 1) return value.toFixed(2);
  return formatNumber(value, figure === 'peakGain' ? 6 : 4);
}

function headline({ spec, figures, delay }: Design): string {
  const size = `${figures.taps} taps, delay ${delay}`;
  if (spec.kind === 'masking') return `Masking filter: ${size}`;
  return spec.kind === 'fir'
    ? `Filter: ${size}, ${spec.symmetry ?? 'even'} symmetry`
    : `Cosine bank: ${spec.channels} channels, ${size}`;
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
    `The spec is ${status}.`,
  ].join('\n\n');
}
