// Lin and Vaidyanathan, "A Kaiser window approach for the design of prototype filters of cosine modulated
// filterbanks" (1998). The prototype is an ideal lowpass under a Kaiser window, so only its cutoff is free:
//
//     minimise over the cutoff  max |g[2Mn]|/g[0], n ≠ 0,   where G = |P|².
//
// That is zero when G is a Nyquist filter, which is when the bank has no distortion.
import { InputError, type Problem } from '@tapwright/core';
import { kaiserBeta, kaiserWindow, Spectrum, toDecibels, windowedLowpass } from '@tapwright/dsp';
import { dot, sum } from '@tapwright/kernels';
import { sizeLimits } from '../limits.ts';
import type { DesignContext, Method } from '../method.ts';
import { findShortest } from '../shortest.ts';
import { attenuation, fields, parse } from '../spec/fields.ts';
import { reportEnding } from '../stages.ts';
import { type CosineBankSpec, stopbandEdgeOf } from './spec.ts';

const optionsSchema = fields({ windowAttenuationDb: attenuation.optional() });

/** The best cutoff lies about a sixth of the window's transition above π/2M, so this much of it is left above that. */
const TRANSITION_SHARE = 0.66;

function nyquistError(prototype: Float64Array, channels: number): number {
  let largest = 0;
  for (let lag = 2 * channels; lag < prototype.length; lag += 2 * channels) {
    largest = Math.max(largest, Math.abs(dot(prototype.subarray(lag), prototype)));
  }
  return largest / dot(prototype, prototype);
}

/** The variable is the cutoff, in units of π/2M. */
function cutoffProblem(channels: number, window: Float64Array, beta: number): Problem {
  const crossover = Math.PI / (2 * channels);
  // The cutoff that is 3 dB down at π/2M, give or take enough to hold the minimum and no other.
  const shift = (1.09 * Math.sqrt(beta + 1)) / (window.length * crossover);
  const guess = Math.min(1 + shift, 1.9);
  return {
    name: `Kaiser cutoff, ${channels} channels × ${window.length} taps`,
    start: Float64Array.of(guess),
    bracket: [1, Math.min(1 + 2 * shift, 2)],
    objective: { value: ([cutoff]) => nyquistError(windowedLowpass(window, cutoff * crossover), channels) },
  };
}

function requireHonoured({ objective, perfect, delay, taps }: CosineBankSpec): void {
  const wayOut = 'Leave it out, or use the method "optimal".';
  if (objective)
    throw new InputError(`objective is "${objective}", but the method "kaiser" has its own. ${wayOut}`);
  if (perfect)
    throw new InputError(`perfect is true, but the method "kaiser" only comes close to that. ${wayOut}`);
  if (delay !== undefined && delay !== (taps ?? 0) - 1)
    throw new InputError(
      `delay is ${delay}, but the method "kaiser" has linear phase, whose delay is taps − 1. ${wayOut}`,
    );
}

async function design(spec: CosineBankSpec, context: DesignContext): Promise<Float64Array> {
  const { channels, attenuationDb } = spec;
  const { windowAttenuationDb } = parse(optionsSchema, spec.options ?? {}, ['options']);
  requireHonoured(spec);
  const edge = stopbandEdgeOf(spec);
  const slope = (2.285 * (edge - Math.PI / (2 * channels))) / TRANSITION_SHARE;

  async function atLength(taps: number): Promise<Float64Array> {
    const beta = kaiserBeta(
      windowAttenuationDb ?? Math.min(sizeLimits.attenuationDb, 7.95 + slope * (taps - 1)),
    );
    const window = kaiserWindow(taps, beta);
    const result = await context.solve(
      `${channels} × ${taps} Kaiser cutoff`,
      cutoffProblem(channels, window, beta),
      { tolerance: 1e-7 },
    );
    reportEnding(context, result);
    return windowedLowpass(window, (result.point[0] * Math.PI) / (2 * channels));
  }
  if (spec.taps !== undefined) return atLength(spec.taps);

  const most = Math.min(sizeLimits.taps, sizeLimits.tapsPerChannel * channels);
  const guess = Math.max(channels, Math.ceil((attenuationDb! - 7.95) / slope));
  if (guess > most)
    throw new InputError(
      `attenuationDb is ${attenuationDb}, which needs about ${guess} taps, past the limit of ${most}. Lower it, or raise stopbandEdge.`,
    );
  const shortest = await findShortest({
    least: channels,
    most,
    guess,
    slope,
    bothParities: true,
    async attempt(length) {
      const value = await atLength(length);
      return {
        length,
        value,
        margin: -toDecibels(new Spectrum(value).largest(edge, Math.PI) / sum(value)) - attenuationDb!,
      };
    },
  });
  return shortest.value;
}

export const kaiser: Method<CosineBankSpec> = {
  name: 'kaiser',
  summary: 'A Kaiser lowpass at the cutoff of least Nyquist error: quick, at any size',
  defaultSolver: 'brent',
  options: {
    windowAttenuationDb:
      "The attenuation that sets the window's β; by default the most whose transition fits",
  },
  examples: () => [cutoffProblem(4, kaiserWindow(32, 5), 5)],
  design,
};
