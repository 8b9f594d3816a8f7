import { InputError } from './errors.ts';
import type { Problem } from './problem.ts';
import type { Solver } from './solver.ts';

/** Throws unless the solver accepts the problem, naming what is missing and which of the others would accept. */
export function requireFit(problem: Problem, solver: Solver, others: readonly Solver[] = []): void {
  const missing = solver.needs(problem);
  if (missing === undefined) return;
  const willing = others.filter((other) => other.needs(problem) === undefined).map((other) => other.name);
  const wayOut = willing.length > 0 ? ` Solvers that accept it: ${willing.join(', ')}.` : '';
  throw new InputError(
    `The solver "${solver.name}" cannot solve "${problem.name}": it needs ${missing}.${wayOut}`,
  );
}
