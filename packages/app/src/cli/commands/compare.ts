import { compareBy, labeller } from '@tapwright/bench';
import { comparisonPage, rankingOf } from '@tapwright/web/pages/comparison';
import { type ContestFlags, contestOf } from '../contest-flags.ts';
import { exitCodes } from '../exit-codes.ts';
import { interruptible } from '../interruptible.ts';
import { loadPlugins } from '../plugins.ts';
import { type ReportFlags, requireReportable, writeReport } from '../report.ts';
import { type SpecFlags, specFrom } from '../spec-source.ts';
import { formatTable } from '../table.ts';
import { withThreads } from '../threads.ts';

export interface CompareFlags extends SpecFlags, ContestFlags, ReportFlags {
  readonly json?: boolean;
}

export async function runCompare(source: string, flags: CompareFlags): Promise<number> {
  const spec = await specFrom(source, flags);
  const options = { ...contestOf(flags), plugins: await loadPlugins(flags) };
  await requireReportable(flags, source);
  // One thread, so that no run disturbs another's clock.
  const comparison = await interruptible(({ signal, showBar }) =>
    withThreads(1, flags, signal, ({ trial }) =>
      compareBy(trial, spec, options, ({ method, solver }, share) => showBar(`${method}, ${solver}`, share)),
    ),
  );
  if (flags.report !== undefined) await writeReport(flags.report, comparisonPage(comparison));

  const { figure, rows, refused } = comparison;
  const label = labeller([...rows, ...refused]);
  const parts = [
    `Ranked by ${figure}, and within 1% of that by time.`,
    formatTable(rankingOf(comparison)),
    ...(refused.length > 0
      ? [`Refused: ${refused.map(label).join('; ')}. --json and --report say why.`]
      : []),
  ];
  console.log(flags.json ? JSON.stringify({ figure, rows, refused }, null, 2) : parts.join('\n\n'));
  for (const row of rows) if (row.message) console.error(`warning: ${label(row)}: ${row.message}`);
  return rows[0].status === 'met' ? exitCodes.met : exitCodes.missed;
}
