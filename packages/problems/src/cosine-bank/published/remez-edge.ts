// Creusere and Mitra, "A simple method for designing high-quality prototype filters for M-band pseudo QMF banks"
// (1995). The prototype is a minimax lowpass, so only its passband's edge is free:
//
//     minimise over that edge  max ||P(ω)|² + |P(π/M − ω)|² − 1|.
import type { DesignContext, Method } from '../../method.ts';
import { fields, parse } from '../../spec/fields.ts';
import { type CosineBankSpec, stopbandEdgeOf } from '../spec.ts';
import { complementarityError } from './criteria.ts';
import { kaiser } from './kaiser.ts';
import { prototypeFrom, requireHonoured } from './linear-phase.ts';
import { atBestEdge, minimaxLowpass, minimaxRule, weightSchema } from './passband-edge.ts';

const optionsSchema = fields({
  stopbandWeight: weightSchema.optional(),
});

function design(spec: CosineBankSpec, context: DesignContext): Promise<Float64Array> {
  const { stopbandWeight = 1 } = parse(optionsSchema, spec.options ?? {}, ['options']);
  requireHonoured(spec, 'remez-edge');
  const rule = minimaxRule(spec);
  return prototypeFrom(spec, {
    ...rule,
    atLength(taps) {
      return atBestEdge(context, {
        channels: spec.channels,
        criterion: complementarityError,
        prototype: (edge) => minimaxLowpass(context, taps, [edge, stopbandEdgeOf(spec)], stopbandWeight),
      });
    },
  });
}

export const remezEdge: Method<CosineBankSpec> = {
  name: 'remez-edge',
  summary: 'A minimax lowpass, at the passband edge that makes the bank flattest',
  defaultSolver: 'brent',
  options: { stopbandWeight: "The stopband's weight over the passband's; default 1" },
  // Its search has the same form.
  examples: kaiser.examples,
  design,
};
