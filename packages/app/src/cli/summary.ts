import { type Design, formatNumber } from '@tapwright/problems';
import { formatTable } from './table.ts';

const SIGNS = { 'at least': '>=', 'at most': '<=' } as const;

function formatFigure(figure: string, value: number): string {
  if (figure.endsWith('Db') && Math.abs(value) >= 1) return value.toFixed(2);
  return formatNumber(value, figure === 'peakGain' ? 6 : 4);
}

function headline({ spec, figures, delay }: Design): string {
  return `Cosine bank: ${spec.channels} channels, ${figures.taps} taps, delay ${delay}`;
}

/** What was asked beside what was reached. Figures go by their names in the design file. */
export function formatSummary(design: Design): string {
  const { checks, figures, run, status } = design;
  const checkRows = checks.map(({ figure, relation, asked, reached, met }) => [
    figure,
    `${SIGNS[relation]} ${formatNumber(asked, 8)}`,
    formatFigure(figure, reached),
    met ? 'met' : 'MISSED',
  ]);
  const otherRows = Object.entries<number>({ ...figures })
    .filter(([figure]) => figure !== 'taps' && !checks.some((check) => check.figure === figure))
    .map(([figure, value]) => [figure, '', formatFigure(figure, value)]);
  return [
    `${headline(design)} (method ${run.method}, solver ${run.solver})`,
    formatTable([['figure', 'asked', 'reached'], ...checkRows, ...otherRows]),
    `The spec is ${status}.`,
  ].join('\n\n');
}
