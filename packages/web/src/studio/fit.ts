// Which methods and solvers fit a spec. Each method is run until it poses a problem, so the answer is its own.
import { accepts, InputError, type Solver } from '@tapwright/core';
import { catalogueOf, designWith, planOf, type Spec, type Stage } from '@tapwright/problems';
import { solvers } from '@tapwright/solvers';
import type { Misfit } from './protocol.ts';

class Posed extends Error {}

/** The first stage that is wanted, or the method's refusal, or nothing if it needs no such stage. */
async function probe(spec: Spec, isWanted: (stage: Stage) => boolean): Promise<Stage | string | undefined> {
  let found: Stage | undefined;
  try {
    await designWith(
      solvers,
      spec,
      {},
      { solve: (stage, run) => (isWanted((found = stage)) ? Promise.reject(new Posed()) : run()) },
    );
    return undefined;
  } catch (error) {
    if (error instanceof Posed) return found;
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

function objectionOf(solver: Solver, stage: Stage | undefined): string | undefined {
  if (!stage) return 'This design gives a solver nothing to do.';
  const problem = [stage.problem, stage.aim?.()].find((each) => each && !accepts(solver, each));
  if (problem) return `It needs ${solver.needs(problem) ?? 'variables that are real numbers'}.`;
  return solver.name === 'glpk' ? 'It is under the GPL, so the studio does not carry it.' : undefined;
}

export async function* misfits(given: Spec): AsyncGenerator<Misfit> {
  const { kind, spec, method: own } = planOf(catalogueOf(solvers), { ...given, solver: undefined });
  const stage = await probe(spec, ({ isMain }) => isMain);
  for (const solver of solvers)
    yield {
      menu: 'solver',
      name: solver.name,
      reason: typeof stage === 'string' ? undefined : objectionOf(solver, stage),
    };
  for (const { name } of kind.methods) {
    const answer = await probe(
      { ...spec, method: name, options: name === own.name ? spec.options : undefined },
      () => true,
    );
    yield { menu: 'method', name, reason: typeof answer === 'string' ? answer : undefined };
  }
}
