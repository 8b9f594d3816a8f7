import { InputError, perform, requireFit, solve, type Solver, type TracePoint } from '@tapwright/core';
import { cosineBank, type CosineBankDesign } from './cosine-bank/kind.ts';
import { quote } from './format.ts';
import type { DesignContext, Kind } from './method.ts';
import { pick } from './spec/suggest.ts';

export type Design = CosineBankDesign;
export type Spec = Design['spec'];

/** The design that a spec of this kind gives. */
export type DesignOf<Name extends Spec['kind']> = Extract<Design, { spec: { kind: Name } }>;

export const kinds: readonly Kind<Design>[] = [cosineBank];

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
  const solver = pick('solver', spec.solver ?? method.defaultSolver, solvers);
  const run = { method: method.name, solver: solver.name, solves: 0, iterations: 0 };
  const notes: string[] = [];

  const context: DesignContext = {
    async solve(stage, problem, options) {
      requireFit(problem, solver, solvers);
      const index = ++run.solves;
      const result = await solve(problem, solver, {
        ...options,
        signal,
        onStep: (step) => onProgress?.({ stage, solve: index, ...step }),
      });
      signal?.throwIfAborted();
      run.iterations += result.iterations;
      return result;
    },
    perform: (work) => perform(work, signal),
    warn: (message) => void notes.push(message),
  };
  signal?.throwIfAborted();
  const { checks, figures, warnings, ...rest } = kind.assess(spec, await method.design(spec, context));
  const status = checks.every(({ met }) => met) ? 'met' : 'missed';
  return {
    format: 1,
    spec,
    status,
    checks,
    figures,
    warnings: [...new Set([...notes, ...warnings])],
    run,
    ...rest,
  };
}
