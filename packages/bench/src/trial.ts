// One run of one contender. It never throws, unless it is cancelled.
import { knownProblems, requireRoute, solve, type Solver } from '@tapwright/core';
import { type Catalogue, catalogueOf, designWith, pick, type Plugin, PluginError } from '@tapwright/problems';
import { baselineLbfgs, solvers } from '@tapwright/solvers';
import { Recorder } from './recorder.ts';
import { emptyRow, type Entry, NEAR, type Row, type Trial } from './row.ts';

export interface TrialOptions {
  /** More solvers and methods. They join every comparison. */
  readonly plugins?: readonly Plugin[];
  readonly signal?: AbortSignal;
}

const CLASSIC_ITERATIONS = 5000;
/** A classic problem is solved this near its optimum, as a share of that or, if it is 0, of the start's objective. */
const SOLVED = { relative: NEAR ** 2, ofZero: 1e-10 };

const contenders: readonly Solver[] = [...solvers, baselineLbfgs];

/** What may be named in a comparison: all that `design` has, and the baseline. */
export function benchCatalogue(plugins?: readonly Plugin[]): Catalogue {
  return catalogueOf(contenders, plugins);
}

type Outcome = Pick<Row, 'status' | 'figures'> & Partial<Row> & Pick<Trial, 'design'>;

async function solveClassic(
  name: string,
  solver: Solver,
  recorder: Recorder,
  signal: AbortSignal,
): Promise<Outcome> {
  const { problem, optimum } = knownProblems().find((each) => each.problem.name === name)!;
  requireRoute(problem, solver);
  const { objective, violation, feasible, trace } = await recorder.solve(
    { name, problem, isMain: true },
    (onStep) => solve(problem, solver, { budget: { iterations: CLASSIC_ITERATIONS }, signal, onStep }),
  );
  signal.throwIfAborted();
  const leeway =
    SOLVED.relative * Math.abs(Number(optimum)) || SOLVED.ofZero * Math.max(1, Math.abs(trace[0].objective));
  const isNear = (value: number): boolean => Math.abs(value - Number(optimum)) <= leeway;
  const first = trace.find(
    (point) => isNear(point.objective) && point.violation <= Math.max(violation, 1e-8),
  );
  return {
    status: feasible && isNear(objective) ? 'met' : 'missed',
    figures: { objective, violation },
    ...(first && { arrival: { seconds: first.seconds, evaluations: first.evaluations } }),
  };
}

export async function runTrial(
  entry: Entry,
  timeoutSeconds: number,
  { plugins, signal }: TrialOptions = {},
): Promise<Trial> {
  const timeout = AbortSignal.timeout(Math.ceil(1000 * timeoutSeconds));
  const either = signal ? AbortSignal.any([signal, timeout]) : timeout;
  const recorder = new Recorder();
  async function run(): Promise<Outcome> {
    if ('classic' in entry)
      return solveClassic(
        entry.classic,
        pick('The solver', entry.solver, benchCatalogue(plugins).solvers),
        recorder,
        either,
      );
    const design = await designWith(contenders, entry.spec, { plugins, signal: either }, recorder);
    return { status: design.status, figures: { ...design.figures }, design };
  }
  try {
    const { design, ...outcome } = await run();
    const { method, solver } = entry;
    return { row: { method, solver, repeats: 0, ...recorder.account(), ...outcome }, design };
  } catch (error) {
    signal?.throwIfAborted();
    const { name, message } = error instanceof Error ? error : new Error(String(error));
    const row = timeout.aborted
      ? emptyRow(entry, 'timed-out', `It took more than ${timeoutSeconds} s.`)
      : emptyRow(
          entry,
          name === 'InputError' && !(error instanceof PluginError) ? 'refused' : 'failed',
          message,
        );
    return { row: row.status === 'refused' ? row : { ...row, ...recorder.account(), stop: row.stop } };
  }
}
