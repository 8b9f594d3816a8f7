// Jayasimha, "Projection on convex sets approach to design of near-equiripple NPR banks". The variables are samples
// of the prototype's response, on a grid much finer than its length needs. From a minimax lowpass, find a point that is
//
//     in frequency:  within the lowpass's ripple in the stopband, and has P(ω)² + P(π/M − ω)² = 1 below it,
//     in time:       zero outside the prototype's length.
//
// The sets seldom meet, so the design is a compromise that gives up attenuation for less distortion. The paper shares
// each pair's error out by a sigmoid; here a pair moves to the nearest point of its circle, which is not convex.
import { feasibility, type Problem } from '@tapwright/core';
import { fold } from '@tapwright/dsp';
import { maxAbs, scaled, sum, tabulate } from '@tapwright/kernels';
import { FilterSpace } from '../../fir/optimal/space.ts';
import type { DesignContext, Method } from '../../method.ts';
import { fields, parseOptions, wholeNumber } from '../../spec/fields.ts';
import { type CosineBankSpec, stopbandEdgeOf } from '../spec.ts';
import { prototypeFrom, requireHonoured } from './linear-phase.ts';
import { atBestEdge, minimaxRule, weightSchema } from './passband-edge.ts';
import { remezEdgeSearch } from './remez-edge.ts';

const optionsSchema = fields({
  iterations: wholeNumber(1, 100_000).optional(),
  stopbandWeight: weightSchema.optional(),
});

const USUAL_ITERATIONS = 300;
/** About the paper's. */
const FLAT_WEIGHT = 1e-3;

function projectionProblem(
  channels: number,
  edge: number,
  lowpass: Float64Array,
): Problem & { prototype(samples: Float64Array): Float64Array } {
  const space = new FilterSpace(lowpass.length, 'even');
  // This many samples lie below π/M, in mirrored pairs.
  const paired = 2 * Math.ceil((4 * lowpass.length) / channels);
  const frequencies = tabulate(paired * channels, (k) => (Math.PI * (k + 0.5)) / (paired * channels));
  const freeTaps = (samples: Float64Array): Float64Array =>
    scaled(space.sumOfRows(frequencies, samples), 1 / frequencies.length);
  const start = space.spectrum(scaled(fold(lowpass), 1 / sum(lowpass))).amplitudes(frequencies);
  const first = frequencies.findIndex((frequency) => frequency >= edge);
  const ripple = maxAbs(start.subarray(first));

  function toStopband(samples: Float64Array): void {
    for (let k = first; k < samples.length; k++) samples[k] = Math.min(ripple, Math.max(-ripple, samples[k]));
  }
  function toComplementary(samples: Float64Array): void {
    for (let [low, high] = [0, paired - 1]; low < high; low++, high--) {
      const length = Math.hypot(samples[low], samples[high]);
      [samples[low], samples[high]] = length > 0 ? [samples[low] / length, samples[high] / length] : [1, 0];
    }
  }
  const toLength = (samples: Float64Array): void =>
    samples.set(space.spectrum(freeTaps(samples)).amplitudes(frequencies));
  return {
    name: `Sets of a bank, ${channels} channels × ${lowpass.length} taps`,
    start,
    objective: feasibility,
    constraints: [
      { name: 'stopband', kind: 'set', project: toStopband },
      { name: 'power complementarity', kind: 'set', project: toComplementary },
      { name: 'length', kind: 'set', project: toLength },
    ],
    prototype: (samples) => space.taps(freeTaps(samples)),
  };
}

function design(spec: CosineBankSpec, context: DesignContext): Promise<Float64Array> {
  const { channels } = spec;
  const edge = stopbandEdgeOf(spec);
  // Below the stopband's mirror image about π/2M, the response must be flat to the square of the stopband's ripple.
  const usualWeight = edge * channels < Math.PI - 1e-9 ? FLAT_WEIGHT : 1;
  const { iterations = USUAL_ITERATIONS, stopbandWeight = usualWeight } = parseOptions(optionsSchema, spec);
  requireHonoured(spec, 'projection');
  return prototypeFrom(spec, {
    ...minimaxRule(spec),
    async atLength(taps) {
      const lowpass = await atBestEdge(
        context,
        remezEdgeSearch(context, spec, taps, stopbandWeight),
        'brent',
      );
      const problem = projectionProblem(channels, edge, lowpass);
      const { point } = await context.solve(`${channels} × ${taps} projections`, problem, {
        budget: { iterations },
        taps: problem.prototype,
      });
      return problem.prototype(point);
    },
  });
}

export const projection: Method<CosineBankSpec> = {
  name: 'projection',
  summary: 'A minimax lowpass, projected in turn onto sets in time and frequency for less distortion',
  defaultSolver: 'pocs',
  options: {
    iterations: `How many rounds of projections; default ${USUAL_ITERATIONS}`,
    stopbandWeight: `That of the first lowpass; default 1, or ${FLAT_WEIGHT} under a lower stopbandEdge`,
  },
  examples: () => [projectionProblem(2, Math.PI / 2, Float64Array.of(1, 3, 3, 1))],
  design,
};
