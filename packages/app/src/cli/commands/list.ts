import { accepts } from '@tapwright/core';
import { type Catalogue, catalogueOf, defaultSolverOf, pick } from '@tapwright/problems';
import { solvers as builtIn } from '@tapwright/solvers';
import { loadPlugins, type PluginFlags } from '../plugins.ts';
import { formatTable } from '../table.ts';

export interface ListFlags extends PluginFlags {
  readonly json?: boolean;
}

interface MethodEntry {
  readonly kind: string;
  readonly name: string;
  readonly summary: string;
  readonly defaultSolver?: string;
  /** Those that accept at least one form of the method's problem. */
  readonly solvers: readonly string[];
  readonly options: Readonly<Record<string, string>>;
}

const NAMES_PER_LINE = 6;

function methodEntries({ kinds, solvers }: Catalogue): MethodEntry[] {
  return kinds.flatMap((kind) =>
    kind.methods.map((method) => {
      const { name, summary, options = {} } = method;
      const [defaultSolver, problems] = [defaultSolverOf(method), method.examples?.() ?? []];
      const fitting = solvers.filter(
        (solver) => solver.name === defaultSolver || problems.some((problem) => accepts(solver, problem)),
      );
      return {
        kind: kind.name,
        name,
        summary,
        defaultSolver,
        solvers: fitting.map((solver) => solver.name),
        options,
      };
    }),
  );
}

function formatMethod({ kind, name, summary, defaultSolver, solvers, options }: MethodEntry): string[][] {
  const names = solvers.map((solver) => (solver === defaultSolver ? `${solver} (default)` : solver));
  const lines = Array.from({ length: Math.ceil(names.length / NAMES_PER_LINE) }, (_, line) => {
    const text = names.slice(line * NAMES_PER_LINE, (line + 1) * NAMES_PER_LINE).join(', ');
    return (line === 0 ? 'solvers: ' : '         ') + text;
  });
  const details = [...lines, ...Object.entries(options).map(([option, help]) => `option ${option}: ${help}`)];
  return [[kind, name, summary], ...details.map((detail) => ['', '', `  ${detail}`])];
}

export async function runList(what: string | undefined, flags: ListFlags): Promise<void> {
  const catalogue = catalogueOf(builtIn, await loadPlugins(flags));
  const methods = methodEntries(catalogue);
  const solvers = catalogue.solvers.map(({ name, summary }) => ({ name, summary }));
  const sections = [
    { name: 'methods', entries: methods, text: `Methods\n${formatTable(methods.flatMap(formatMethod))}` },
    {
      name: 'solvers',
      entries: solvers,
      text: `Solvers\n${formatTable(solvers.map(({ name, summary }) => [name, summary]))}`,
    },
  ];
  const shown = what === undefined ? sections : [pick('The topic to list', what, sections)];
  const data = Object.fromEntries(shown.map(({ name, entries }) => [name, entries]));
  console.log(flags.json ? JSON.stringify(data, null, 2) : shown.map(({ text }) => text).join('\n\n'));
}
