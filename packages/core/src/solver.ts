import type { Problem } from './problem.ts';

/** One iteration's point. The executor copies and scores it. */
export interface Step {
  readonly point: Float64Array;
}

/** Why a solver has no more steps. */
export type Ending =
  | { readonly stop: 'converged'; readonly optimality: 'local' | 'global' }
  | { readonly stop: 'stalled' | 'infeasible' | 'unbounded'; readonly message: string };

/** A solver yields a step for each iteration, and `undefined` inside a long one so that it can be cancelled. */
export type Steps = Generator<Step | undefined, Ending, void>;

export interface SolverSettings {
  /** Stop when the objective can fall by no more than this fraction of itself. */
  readonly tolerance: number;
}

/** An algorithm. It keeps no budget, clock, trace or best point: the executor does. */
export interface Solver {
  readonly name: string;
  /** One line on what it is. */
  readonly summary: string;
  /** It heeds a problem's `integers`. No other solver is given such a problem. */
  readonly integers?: boolean;
  /** The structure that the problem lacks, to follow "it needs", or `undefined` if the solver accepts it. */
  needs(problem: Problem): string | undefined;
  /** Fetches a library, before the clock starts. It is called before every solve. */
  load?(): Promise<void>;
  steps(problem: Problem, settings: SolverSettings): Steps;
}
