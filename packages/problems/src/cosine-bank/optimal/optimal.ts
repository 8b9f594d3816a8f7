import { InputError, type Problem } from '@tapwright/core';
import { finish } from '@tapwright/kernels';
import { sizeLimits } from '../../limits.ts';
import type { DesignContext, Method } from '../../method.ts';
import { reportEnding } from '../../stages.ts';
import { findShortest } from '../../shortest.ts';
import { fields, parseOptions, wholeNumber } from '../../spec/fields.ts';
import { decibelsPerTap, estimateTaps } from '../estimate.ts';
import { type CosineBankSpec, errorLimitsOf, stopbandEdgeOf } from '../spec.ts';
import { designAtLength } from './at-length.ts';
import { coordinatesFor, isTight } from './coordinates.ts';
import { bankProblem, type Goal } from './problem.ts';
import { type Layout, PrototypeSpace } from './space.ts';
import { kaiserStart } from './start.ts';

const optionsSchema = fields({ paths: wholeNumber(1, 1000).optional() });

/** A limit this small is held as an equality. Round-off would blur it as a bound. */
const AS_GOOD_AS_ZERO = 1e-10;
/** Taps that would take the stopband below this only add round-off. */
const DEEPEST_DB = 255;

function goalOf(spec: CosineBankSpec): Goal {
  const { distortion, aliasing } = errorLimitsOf(spec);
  const snapped = (limit: number): number => (limit < AS_GOOD_AS_ZERO ? 0 : limit);
  return {
    objective: spec.objective ?? 'minimax',
    distortion: snapped(distortion!),
    aliasing: aliasing && snapped(aliasing),
    maxGain: spec.maxGain,
  };
}

/** By bisection. It is 0 if not even the shortest fits. */
function longestFitting(least: number, fits: (taps: number) => boolean): number {
  if (!fits(least)) return 0;
  let [fitting, beyond] = [least, sizeLimits.smoothTaps + 1];
  while (beyond - fitting > 1) {
    const middle = (fitting + beyond) >> 1;
    if (fits(middle)) fitting = middle;
    else beyond = middle;
  }
  return fitting;
}

function refusal(spec: CosineBankSpec, taps: number, most: number): InputError {
  const cause = spec.taps
    ? `taps is ${taps}`
    : `attenuationDb is ${spec.attenuationDb}, which needs about ${taps} taps`;
  const room = most > 0 ? `takes at most ${most} taps` : 'has no room';
  const looser = isTight(goalOf(spec)) ? ' a distortion of 2e-5 and an aliasing of 1e-6 or more,' : '';
  return new InputError(
    `${cause}, but the method "optimal" ${room} with this delay, stopband edge and these limits. Ask for fewer taps or channels,${looser} or use the method "kaiser" or "masking".`,
  );
}

/** The part of a layout that is worth designing, and the zeros that go before it. */
function usefulPart(spec: CosineBankSpec, layout: Layout): { core: Layout; before: number } {
  const before = Math.floor(
    (layout.delay + 1 - Math.max(2 * layout.channels, estimateTaps(spec, DEEPEST_DB))) / 2,
  );
  if (before <= 0) return { core: layout, before: 0 };
  return {
    core: { ...layout, taps: layout.delay + 1 - 2 * before, delay: layout.delay - 2 * before },
    before,
  };
}

async function design(spec: CosineBankSpec, context: DesignContext): Promise<Float64Array> {
  const { channels, taps, delay, attenuationDb } = spec;
  const goal = goalOf(spec);
  const { paths = isTight(goal) ? 16 : 1 } = parseOptions(optionsSchema, spec);
  const layoutOf = (length: number): Layout => ({
    channels,
    taps: length,
    delay: delay ?? length - 1,
    edge: stopbandEdgeOf(spec),
  });
  const least = delay === undefined ? channels : delay + 1;
  const fits = (length: number): boolean => coordinatesFor(layoutOf(length), goal) !== undefined;

  if (taps !== undefined) {
    const { core, before } = usefulPart(spec, layoutOf(taps));
    if (coordinatesFor(core, goal) === undefined) throw refusal(spec, taps, longestFitting(least, fits));
    const outcome = await designAtLength(context, core, goal, paths, attenuationDb);
    reportEnding(context, outcome.result);
    if (before > 0)
      context.warn(
        `Only ${core.taps} of the ${taps} taps are used, and the rest are zero: more would take the stopband below round-off.`,
      );
    const prototype = new Float64Array(taps);
    prototype.set(outcome.prototype, before);
    return prototype;
  }

  const most = longestFitting(least, fits);
  const guess = Math.max(least, 2 * Math.ceil(estimateTaps(spec, attenuationDb!) / 2));
  if (guess > most) throw refusal(spec, guess, most);
  const shortest = await findShortest({
    least,
    // Past a few times the delay, more taps buy next to nothing.
    most: Math.min(most, delay === undefined ? 2 * guess : 4 * least),
    guess: delay === undefined ? guess : Math.min(guess, 2 * least),
    slope: decibelsPerTap(spec),
    bothParities: true,
    async attempt(length) {
      const value = await designAtLength(context, layoutOf(length), { ...goal, objective: 'minimax' }, paths);
      return {
        length,
        value,
        margin: value.result.feasible ? value.figures.attenuationDb - attenuationDb! : -attenuationDb!,
      };
    },
  });
  const isFinal = goal.objective === 'minimax' || shortest.margin < 0;
  const outcome = isFinal
    ? shortest.value
    : await designAtLength(context, layoutOf(shortest.length), goal, paths, attenuationDb);
  reportEnding(context, outcome.result);
  return outcome.prototype;
}

function examples(): Problem[] {
  const space = finish(PrototypeSpace.create({ channels: 4, taps: 32, delay: 31, edge: Math.PI / 4 }));
  const start = space.variables(kaiserStart(space.layout, 1));
  return (['minimax', 'least-squares'] as const).map((objective) =>
    bankProblem(space, { objective, distortion: 1e-3 }, 1e-3, start),
  );
}

/** The constrained optimum. problem.ts states it; this file picks the length, and the files between find a start. */
export const optimal: Method<CosineBankSpec> = {
  name: 'optimal',
  summary: 'The deepest stopband that the limits on distortion, aliasing and gain allow',
  defaultSolver: 'sqp',
  options: { paths: 'How many continuation paths to try: 1 by default, and 16 under tight or exact limits' },
  examples,
  design,
};
