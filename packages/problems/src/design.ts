import { InputError, perform, requireFit, solve, type Solver, type TracePoint } from '@tapwright/core';
import { cosineBank, type CosineBankDesign } from './cosine-bank/kind.ts';
import { fir, type FirDesign } from './fir/kind.ts';
import { quote } from './format.ts';
import type { DesignContext, Kind } from './method.ts';
import { pick } from './spec/suggest.ts';

export type Design = FirDesign | CosineBankDesign;
export type Spec = Design['spec'];

/** The design that a spec of this kind gives. */
export type DesignOf<Name extends Spec['kind']> = Extract<Design, { spec: { kind: Name } }>;

export const kinds: readonly Kind<Design>[] = [fir, cosineBank];

/** One iteration of one of a design's solves. */
export interface Progress extends TracePoint {
  /** What the solve is for, in words. */
  readonly stage: string;
  /** Counts the design's solves, from 1. */
  readonly solve: number;
}

export interface DesignOptions {
  /** Once it is aborted, the design rejects with its reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** Checks a spec, has its method design it with one of these solvers, and measures the result. */
export async function designWith(
  solvers: readonly Solver[],
  given: unknown,
  { signal, onProgress }: DesignOptions = {},
): Promise<Design> {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throw new InputError(
      `The spec is ${quote(given)}. Give an object, such as { "kind": "cosine-bank", "channels": 8, "taps": 128 }.`,
    );
  }
  const kind = pick('kind', 'kind' in given ? given.kind : undefined, kinds);
  const spec = kind.parse(given);
  const method = pick('method', spec.method ?? kind.methods[0].name, kind.methods);
  if (spec.solver !== undefined && !method.defaultSolver) {
    throw new InputError(
      `solver is ${quote(spec.solver)}, but the method "${method.name}" is a closed form and uses none. Leave it out.`,
    );
  }
  const main = method.defaultSolver && pick('solver', spec.solver ?? method.defaultSolver(spec), solvers);
  const others = new Set<string>();
  const counts = { solves: 0, iterations: 0 };
  const notes: string[] = [];

  const context: DesignContext = {
    async solve(stage, problem, { auxiliary, ...options } = {}) {
      const solver = pick('solver', auxiliary ?? main?.name, solvers);
      requireFit(problem, solver, solvers);
      if (solver !== main) others.add(solver.name);
      const index = ++counts.solves;
      const result = await solve(problem, solver, {
        ...options,
        signal,
        onStep: onProgress && ((step) => onProgress({ stage, solve: index, ...step })),
      });
      signal?.throwIfAborted();
      counts.iterations += result.iterations;
      return result;
    },
    perform: (work) => perform(work, signal),
    warn: (message) => void notes.push(message),
  };
  signal?.throwIfAborted();
  const { checks, figures, warnings, ...rest } = kind.assess(spec, await method.design(spec, context));
  const status = checks.every(({ met }) => met) ? 'met' : 'missed';
  const run = {
    method: method.name,
    solver: main?.name ?? 'none',
    ...(others.size > 0 && { auxiliarySolvers: [...others] }),
    ...counts,
  };
  return {
    format: 1,
    spec,
    status,
    checks,
    figures,
    warnings: [...new Set([...notes, ...warnings])],
    run,
    ...rest,
  } as Design;
}
