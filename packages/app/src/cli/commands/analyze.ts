import { analyze, formatNumber } from '@tapwright/problems';
import { formatFigure, titleOf } from '../summary.ts';
import { formatTable } from '../table.ts';
import { readTableFile, type TableFlags } from '../table-source.ts';

export interface AnalyzeFlags extends TableFlags {
  readonly json?: boolean;
}

/** Numbers that are turned to text at once. All of a million would take several times their own memory. */
const BATCH = 16_384;

async function printJson({ taps, ...rest }: { taps: Float64Array }): Promise<void> {
  const print = (text: string): Promise<unknown> =>
    new Promise((resolve) => process.stdout.write(text, resolve));
  await print('{\n  "taps": [');
  for (let at = 0; at < taps.length; at += BATCH)
    await print(`${at > 0 ? ',' : ''}\n    ${taps.subarray(at, at + BATCH).join(',\n    ')}`);
  await print(`\n  ],${JSON.stringify(rest, null, 2).slice(1)}\n`);
}

export async function runAnalyze(path: string, flags: AnalyzeFlags): Promise<void> {
  const { file, options } = await readTableFile(path, flags);
  const measured = analyze(file.design ?? file.taps, options);
  const analysis = { ...measured, warnings: [...file.notes, ...measured.warnings] };
  const { figures, bands, delay, warnings } = analysis;
  if (flags.json) {
    await printJson(analysis);
  } else {
    const { channels } = options;
    const title = channels
      ? `Cosine bank: ${channels} channels,`
      : file.design
        ? titleOf(file.design.spec)
        : 'Filter:';
    const unit = options.sampleRate ? ' Hz' : '';
    const bandRows = bands?.map(({ from, to, gain }) => [
      gain ? 'pass' : 'stop',
      ...[from, to].map((edge) => formatNumber(edge, 5) + unit),
    ]);
    const figureRows = Object.entries(figures).flatMap(([figure, value]) =>
      figure === 'taps' || (value === 0 && /error|energy/i.test(figure))
        ? []
        : [[figure, formatFigure(figure, value)]],
    );
    const parts = [
      `${title} ${figures.taps} taps, ${delay === undefined ? 'not linear phase' : `delay ${delay}`}`,
      ...(bandRows ? [formatTable([['band', 'from', 'to'], ...bandRows])] : []),
      formatTable([['figure', 'measured'], ...figureRows]),
    ];
    console.log(parts.join('\n\n'));
  }
  for (const warning of warnings) console.error(`warning: ${warning}`);
}
