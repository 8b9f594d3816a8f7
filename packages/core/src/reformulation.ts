import type { Work } from '@tapwright/kernels';
import type { Problem } from './problem.ts';
import type { Ending, Solver, SolverSettings, Steps } from './solver.ts';

/** Turns a problem into a sequence of problems of another form, and maps their answers back. */
export interface Reformulation {
  readonly name: string;
  /** The structure that the problem lacks, or `undefined` if this applies. */
  needs(problem: Problem): string | undefined;
  /** A problem with the structure and size of those that it would pose. Its functions are never called. */
  sketch(problem: Problem): Problem;
  /** One step for each problem that `inner` solves. */
  steps(problem: Problem, inner: Solver, settings: SolverSettings): Steps;
}

/** The solver, behind the reformulation. */
export function through(reformulation: Reformulation, inner: Solver): Solver {
  return {
    name: inner.name,
    summary: inner.summary,
    needs: (problem) => reformulation.needs(problem) ?? inner.needs(reformulation.sketch(problem)),
    load: inner.load?.bind(inner),
    steps: (problem, settings) => reformulation.steps(problem, inner, settings),
  };
}

export interface InnerResult {
  /** The solver's last point. */
  readonly point: Float64Array;
  readonly iterations: number;
  /** Absent if it ran out of iterations. */
  readonly ending?: Ending;
}

/** Runs a solver on a problem that is posed inside another. Its points mean nothing outside, so they pass as pauses. */
export function* solveInner(
  problem: Problem,
  solver: Solver,
  tolerance: number,
  iterations: number,
): Work<InnerResult> {
  const steps = solver.steps(problem, { tolerance });
  let point = problem.start;
  try {
    for (let count = 0; count < iterations;) {
      const state = steps.next();
      if (state.done) return { point, iterations: count, ending: state.value };
      if (state.value) [point, count] = [state.value.point.slice(), count + 1];
      yield;
    }
    return { point, iterations };
  } finally {
    steps.return({ stop: 'stalled', message: 'It was stopped.' });
  }
}

/** For the members of a sketch. */
export function unused(): never {
  throw new Error('A solver evaluated a problem in needs(), which may look only at its structure.');
}

/** Reformulations work with dense matrices, and are meant for problems up to this size. */
export function sizeNeed({ start }: Problem, most: number = 1024): string | undefined {
  return start.length > most ? `at most ${most} variables, and this problem has ${start.length}` : undefined;
}
