import { kinds, pick } from '@tapwright/problems';
import { solvers } from '@tapwright/solvers';
import { formatTable } from '../table.ts';

interface MethodEntry {
  readonly kind: string;
  readonly name: string;
  readonly summary: string;
  readonly defaultSolver?: string;
  /** Those that accept at least one form of the method's problem. */
  readonly solvers: readonly string[];
  readonly options: Readonly<Record<string, string>>;
}

function methodEntries(): MethodEntry[] {
  return kinds.flatMap((kind) =>
    kind.methods.map((method) => {
      const { name, summary, options } = method;
      const defaultSolver = method.defaultSolver?.();
      const problems = method.examples();
      const fitting = solvers.filter((solver) =>
        problems.some((problem) => solver.needs(problem) === undefined),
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

function formatMethod({
  kind,
  name,
  summary,
  defaultSolver,
  solvers: fitting,
  options,
}: MethodEntry): string[][] {
  return [
    [kind, name, summary],
    [
      '',
      '',
      `solvers: ${fitting.map((solver) => (solver === defaultSolver ? `${solver} (default)` : solver)).join(', ') || 'none needed'}`,
    ],
    ...Object.entries(options).map(([option, help]) => ['', '', `option ${option}: ${help}`]),
  ];
}

export function runList(what: string | undefined, { json }: { json?: boolean }): void {
  const methods = methodEntries();
  const solverEntries = solvers.map(({ name, summary }) => ({ name, summary }));
  const sections = [
    { name: 'methods', entries: methods, text: `Methods\n${formatTable(methods.flatMap(formatMethod))}` },
    {
      name: 'solvers',
      entries: solverEntries,
      text: `Solvers\n${formatTable(solverEntries.map(({ name, summary }) => [name, summary]))}`,
    },
  ];
  const shown = what === undefined ? sections : [pick('The topic to list', what, sections)];
  const data = Object.fromEntries(shown.map(({ name, entries }) => [name, entries]));
  console.log(json ? JSON.stringify(data, null, 2) : shown.map(({ text }) => text).join('\n\n'));
}
