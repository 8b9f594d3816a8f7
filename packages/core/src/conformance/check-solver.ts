import { type Result, solve } from '../executor.ts';
import { accepts } from '../routing.ts';
import type { Solver } from '../solver.ts';
import { bandedProblems } from './banded.ts';
import type { KnownProblem } from './case.ts';
import { constrainedProblems } from './constrained.ts';
import { unconstrainedProblems } from './unconstrained.ts';

export interface ConformanceCase {
  readonly name: string;
  readonly outcome: 'passed' | 'failed' | 'refused';
  /** What went wrong. */
  readonly fault?: string;
}

export interface ConformanceReport {
  /** It accepted some problem, and failed none. */
  readonly passed: boolean;
  readonly cases: readonly ConformanceCase[];
}

/** A point that is called optimal must be within the first of the optimum, and any other within the second. */
const CLAIMED = 1e-5;
const UNCLAIMED = 1e-2;
const ITERATIONS = 5000;

/** The suite's problems, each with its published optimum. */
export function knownProblems(): KnownProblem[] {
  return [...unconstrainedProblems(), ...constrainedProblems(), ...bandedProblems()];
}

function faultOf(
  { optimum }: KnownProblem,
  { stop, status, objective, feasible }: Result,
): string | undefined {
  const claims = stop === 'converged';
  if (typeof optimum === 'string') {
    const isWrong = claims || (stop !== optimum && (stop === 'infeasible' || stop === 'unbounded'));
    return isWrong ? `The problem is ${optimum}, but it stopped as ${stop}.` : undefined;
  }
  if (stop === 'infeasible' || stop === 'unbounded' || !feasible)
    return `The problem has an optimum, but it stopped as ${stop} at a point that is ${status}.`;
  const error = Math.abs(objective - optimum) / (Math.abs(optimum) || 1);
  return error <= (claims ? CLAIMED : UNCLAIMED)
    ? undefined
    : `It stopped as ${stop} at ${objective}, but the optimum is ${optimum}.`;
}

/** The rules that hold on any problem: the start is left alone, a run can be repeated, and it can be cancelled. */
async function conductFault({ problem }: KnownProblem, solver: Solver): Promise<string | undefined> {
  const start = problem.start.slice();
  const options = { budget: { iterations: 5 } };
  const [first, second] = [await solve(problem, solver, options), await solve(problem, solver, options)];
  if (start.some((entry, i) => entry !== problem.start[i])) return "It changed the problem's start.";
  if (first.trace.some(({ objective }, i) => !Object.is(objective, second.trace[i]?.objective)))
    return 'Two runs took different steps.';
  const controller = new AbortController();
  const cut = await solve(problem, solver, {
    signal: controller.signal,
    onStep: ({ iteration }) => iteration === 1 && controller.abort(),
  });
  const isSound =
    first.iterations === 0 ||
    (cut.stop === 'cancelled' && Object.is(cut.trace[1].objective, first.trace[1].objective));
  return isSound ? undefined : `Cancelled after one step, it stopped as ${cut.stop}.`;
}

/** Runs a solver on every known problem that it accepts, as it stands or reformulated. */
export async function checkSolver(solver: Solver): Promise<ConformanceReport> {
  const cases: ConformanceCase[] = [];
  for (const each of knownProblems()) {
    const { problem } = each;
    try {
      if (!accepts(solver, problem)) {
        cases.push({ name: problem.name, outcome: 'refused' });
        continue;
      }
      const fault =
        (await conductFault(each, solver)) ??
        faultOf(each, await solve(problem, solver, { budget: { iterations: ITERATIONS } }));
      cases.push({ name: problem.name, outcome: fault ? 'failed' : 'passed', ...(fault && { fault }) });
    } catch (error) {
      cases.push({ name: problem.name, outcome: 'failed', fault: `It threw: ${String(error)}` });
    }
  }
  return {
    passed:
      cases.some(({ outcome }) => outcome === 'passed') && cases.every(({ outcome }) => outcome !== 'failed'),
    cases,
  };
}
