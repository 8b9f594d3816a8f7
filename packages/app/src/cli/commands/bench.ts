import { readdir } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import {
  benchCatalogue,
  type Case,
  type Entry,
  methodsSuite,
  runSuite,
  solversSuite,
  type Suite,
  type SuiteRow,
} from '@tapwright/bench';
import { InputError } from '@tapwright/core';
import { fileError, requireFolder, statIfThere } from '@tapwright/io/node/files';
import { type FlatRow, writeRows } from '@tapwright/io/node/rows';
import { planOf, type Plugin, quote, suggestion } from '@tapwright/problems';
import { benchPage, standingsOf } from '@tapwright/web/pages/bench';
import { type ContestFlags, contestOf } from '../contest-flags.ts';
import { interruptible } from '../interruptible.ts';
import { loadPlugins } from '../plugins.ts';
import { writeReport } from '../report.ts';
import { readSpec } from '../spec-source.ts';
import { formatTable } from '../table.ts';
import { withThreads } from '../threads.ts';

export interface BenchFlags extends ContestFlags {
  readonly out: string;
}

/** The built-in cases are small, so a solver that needs longer than this is far behind. */
const SOLVERS_TIMEOUT = 3;

async function readSuite(folder: string, plugins: readonly Plugin[]): Promise<Suite> {
  if (!(await statIfThere(folder))?.isDirectory())
    throw new InputError(
      `${quote(folder)} is neither a suite nor a folder of specs. ${suggestion(folder, ['solvers', 'methods', 'kernels'])}`,
    );
  const files = await readdir(folder).catch((error: unknown) =>
    Promise.reject(fileError('read', folder, error)),
  );
  const cases: Case[] = [];
  for (const name of files.filter((file) => /^[^.].*\.(json|ya?ml)$/is.test(file)).sort()) {
    const spec = await readSpec(resolve(folder, name));
    try {
      planOf(benchCatalogue(plugins), spec);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`In ${quote(name)}: ${error.message}`) : error;
    }
    cases.push({ name, spec });
  }
  if (cases.length === 0)
    throw new InputError(`${quote(folder)} holds no spec. Put .json or .yaml files in it.`);
  return { name: basename(resolve(folder)), cases };
}

function flatten(row: SuiteRow): FlatRow {
  const {
    method,
    solver,
    isDefault,
    status,
    stop,
    solved,
    variables,
    iterations,
    evaluations,
    seconds,
    secondsMargin,
    repeats,
    arrival,
    figures,
    message,
  } = row;
  const costs = {
    iterations,
    evaluations,
    seconds,
    secondsMargin,
    repeats,
    arrivalEvaluations: arrival.evaluations,
    arrivalSeconds: arrival.seconds,
  };
  return {
    case: row.case,
    method,
    solver,
    isDefault,
    status,
    stop,
    solved,
    variables,
    ...costs,
    message,
    ...figures,
  };
}

export async function runBench(name: string, flags: BenchFlags): Promise<void> {
  const [{ solvers, methods, ...timing }, plugins] = [contestOf(flags), await loadPlugins(flags)];
  if (name === 'kernels' && (solvers ?? methods))
    throw new InputError('The suite "kernels" has no solvers or methods. Leave those flags out.');
  if (name === 'solvers' && methods)
    throw new InputError(
      'The suite "solvers" sets its own methods. Use the suite "methods", or a folder of specs.',
    );
  const suite =
    name === 'kernels'
      ? undefined
      : name === 'solvers'
        ? solversSuite()
        : name === 'methods'
          ? methodsSuite()
          : await readSuite(name, plugins);
  if (name === 'solvers') timing.timeoutSeconds ??= SOLVERS_TIMEOUT;
  await requireFolder(flags.out);

  const rows = await interruptible(async ({ signal, showBar }) => {
    const onEntry = ({ method, solver }: Entry, share: number): void =>
      showBar(`${method}, ${solver}`, share);
    if (!suite)
      return (await import('@tapwright/bench/suites/kernels')).runKernels(
        timing.repeats || 5,
        signal,
        onEntry,
      );
    const chosen = { ...suite, solvers, methods: methods ?? suite.methods };
    return withThreads(1, flags, signal, ({ trial }) =>
      runSuite(trial, chosen, { ...timing, plugins }, onEntry),
    );
  });
  const contest = (methods ?? suite?.methods) ? 'methods' : suite ? 'solvers' : 'kernels';
  const [table, report] = ['rows.csv', 'report.html'].map((file) => join(flags.out, file));
  await writeRows(table, rows.map(flatten));
  await writeReport(report, benchPage(suite?.name ?? name, contest, rows));
  console.log(`${formatTable(standingsOf(contest, rows))}\n\nWrote ${table} and ${report}.`);
}
