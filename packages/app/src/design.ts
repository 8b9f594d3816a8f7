import { type DesignOf, type DesignOptions, designWith, type Spec } from '@tapwright/problems';
import { solvers } from '@tapwright/solvers';

/**
 * Designs what a spec asks for, and measures it. A spec that is out of reach gives the best design found, with
 * the status `missed`. A bad spec rejects with an `InputError`.
 */
export function design<Name extends Spec['kind']>(
  spec: Spec & { readonly kind: Name },
  options?: DesignOptions,
): Promise<DesignOf<Name>> {
  return designWith(solvers, spec, options) as Promise<DesignOf<Name>>;
}
