import type { Solver } from '@tapwright/core';
import {
  type DesignOf,
  type DesignOptions,
  designWith,
  type Improvement,
  type ImproveOptions,
  improveWith,
  type Spec,
} from '@tapwright/problems';
import { solvers } from '@tapwright/solvers';

/** A spec as the library takes it: its solver may be an object. */
export type SpecWithSolver<Given extends Spec = Spec> = Given extends unknown
  ? Omit<Given, 'solver'> & { readonly solver?: string | Solver }
  : never;

/**
 * Designs what a spec asks for, and measures it. A spec that is out of reach gives the best design found, with
 * the status `missed`. A bad spec rejects with an `InputError`.
 */
export function design<Name extends Spec['kind']>(
  spec: SpecWithSolver & { readonly kind: Name },
  options?: DesignOptions,
): Promise<DesignOf<Name>> {
  return designWith(solvers, spec, options) as Promise<DesignOf<Name>>;
}

/** A bank prototype with a table's length and delay, no more distortion or aliasing, and the deepest stopband. */
export function improve(table: ArrayLike<number>, options: ImproveOptions): Promise<Improvement> {
  return improveWith(solvers, table, options);
}
