import type { Band, PolynomialForm } from '@tapwright/core';
import {
  barycentric, dot, fromBasis, interpolateAt, qrOfRows, resized, solveUpper, tabulate, toBasis, transpose, type Work,
} from '@tapwright/kernels';

/** The equations e_j + change_j = (−1)^j × level on one reference, factored. */
export interface Levelling {
  /** The level that these errors can be brought to. Its size is a lower bound on the optimum. */
  level(errors: Float64Array): number;
  /** The change in x that adds this to the error at each point. It must be one that x can make. */
  change(amounts: Float64Array): Work<Float64Array>;
}

/** `annihilator` sums any change in the errors to zero, so what it leaves of them belongs to the level alone. */
function levelBy(annihilator: Float64Array): Levelling['level'] {
  let alternating = 0;
  for (let j = 0; j < annihilator.length; j++) alternating += j % 2 === 0 ? annihilator[j] : -annihilator[j];
  return (errors) => dot(annihilator, errors) / alternating;
}

function* byInterpolation(form: PolynomialForm, reference: Float64Array): Work<Levelling> {
  const weights = tabulate(reference.length, (j) => form.weight(reference[j]));
  const interpolant = yield* barycentric(tabulate(reference.length, (j) => form.abscissa(reference[j])));
  const unweighted = (values: Float64Array): Float64Array => tabulate(values.length, (j) => values[j] / weights[j]);
  return {
    level: levelBy(unweighted(interpolant.weights)),
    *change(amounts): Work<Float64Array> {
      return form.variables(yield* interpolateAt(interpolant, unweighted(amounts), form.nodes));
    },
  };
}

function* byFactorisation(band: Band, reference: Float64Array, x: Float64Array): Work<Levelling> {
  const { basis, upper } = yield* qrOfRows(transpose(band.at(reference).jacobian(x)), 0);
  return {
    level: levelBy(fromBasis(basis, new Float64Array(reference.length).with(x.length, 1))),
    *change(amounts): Work<Float64Array> {
      yield;
      return resized(solveUpper(upper, toBasis(basis, amounts)), x.length);
    },
  };
}

export function levelling(band: Band, reference: Float64Array, x: Float64Array): Work<Levelling> {
  const form = band.alternation?.polynomial;
  return form ? byInterpolation(form, reference) : byFactorisation(band, reference, x);
}
