import type { Problem, Result, SolveOptions } from '@tapwright/core';
import type { Work } from '@tapwright/kernels';
import type { DesignBase } from './design-file.ts';

/** A method's only way to optimise, so that every solve can be swapped, traced and cancelled. */
export interface DesignContext {
  /** `stage` tells the user what is going on. Rejects once the design is cancelled. */
  solve(
    stage: string,
    problem: Problem,
    options?: Pick<SolveOptions, 'tolerance' | 'budget'>,
  ): Promise<Result>;
  /** Runs long work that is no solve. Rejects once the design is cancelled. */
  perform<Value>(work: Work<Value>): Promise<Value>;
  warn(message: string): void;
}

/** A way to design one kind: it turns a spec into problems, and their answers into coefficients. */
export interface Method<Spec> {
  readonly name: string;
  readonly summary: string;
  readonly defaultSolver: string;
  /** A line on each field that the method takes in `options`. */
  readonly options: Readonly<Record<string, string>>;
  /** Small problems of each form that the method poses, which show the solvers that fit. */
  examples(): readonly Problem[];
  design(spec: Spec, context: DesignContext): Promise<Float64Array>;
}

/** What a kind measures from the final coefficients, and the coefficients as the design file holds them. */
export type Assessment<Design extends DesignBase<unknown, unknown>> = Omit<
  Design,
  'format' | 'spec' | 'status' | 'run'
>;

export interface Kind<Design extends DesignBase<unknown, unknown>> {
  readonly name: string;
  /** The first is the default. */
  readonly methods: readonly Method<Design['spec']>[];
  /** Throws an `InputError` for a bad spec. */
  parse(spec: unknown): Design['spec'];
  assess(spec: Design['spec'], coefficients: Float64Array): Assessment<Design>;
}
