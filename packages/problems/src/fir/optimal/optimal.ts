import { InputError, type Problem } from '@tapwright/core';
import { type FilterBand, Spectrum } from '@tapwright/dsp';
import { formatNumber } from '../../format.ts';
import { sizeLimits } from '../../limits.ts';
import type { DesignContext, Method } from '../../method.ts';
import { fields, parse } from '../../spec/fields.ts';
import { reportEnding } from '../../stages.ts';
import { shortestFilter } from '../length.ts';
import type { FirSpec } from '../spec.ts';
import { isConstrained, isStopband, limitedBands, minimaxBands, type Target, targetOf, weightedBands } from '../target.ts';
import { typicalWeight } from './error-band.ts';
import { withGapsHeld } from './gaps.ts';
import { SOUND_GAIN, soundMinimax } from './minimax.ts';
import { filterProblem, type Goal, type Solution, solveGoal } from './problem.ts';
import { FilterSpace } from './space.ts';

const optionsSchema = fields({});

/** Past this multiple of the gain that is asked for, the taps have lost too many digits to be an optimum. */
const VAST_GAIN = 1e6;
/** Energy this far below that of the largest gain at the largest weight is round-off. */
const ENERGY_FLOOR = 1e-24;

/** The bands whose energy counts. With no weight on any, those are the stopbands, or failing them all. */
function energyBands(target: Target): readonly FilterBand[] {
  const wide = target.bands.filter(({ from, to }) => to > from);
  const choices = [wide.filter(({ weight }) => weight !== 0), wide.filter((band) => band.limited && isStopband(band)), wide.filter(({ limited }) => limited)];
  const chosen = choices.find((bands) => bands.length > 0);
  if (!chosen) throw new InputError('objective is "least-squares", but every band is one point and has no energy. Widen a band, or use minimax.');
  return chosen.map((band) => ({ ...band, weight: band.weight || 1 }));
}

function goalOf(spec: FirSpec, target: Target): Goal {
  const { objective = 'minimax', maxGain } = spec;
  const isMargin = objective === 'minimax' && weightedBands(target).length === 0;
  const bands = objective === 'minimax' ? minimaxBands(target) : energyBands(target);
  return { objective, bands, limited: isMargin ? [] : limitedBands(target), maxGain, topGain: target.topGain };
}

/** The filter that uses its limits least. If any filter meets them all, this one does. */
function marginGoal({ maxGain }: FirSpec, target: Target): Goal {
  return { objective: 'minimax', bands: limitedBands(target), maxGain, topGain: target.topGain };
}

const hasConstraints = ({ limited = [], maxGain }: Goal): boolean => limited.length > 0 || maxGain !== undefined;

/** Solves a goal, and again with the gain outside the bands held down if it ran away there. */
async function solveSoundly(context: DesignContext, space: FilterSpace, goal: Goal): Promise<Solution> {
  const first = await solveGoal(context, space, goal);
  const peak = new Spectrum(first.taps).largest(0, Math.PI) / goal.topGain;
  if (goal.maxGain !== undefined || peak < (first.result.stop === 'converged' ? VAST_GAIN : 10 * SOUND_GAIN)) return first;
  const held: Goal = hasConstraints(goal)
    ? { ...goal, maxGain: SOUND_GAIN * goal.topGain }
    : { ...goal, bands: withGapsHeld(space, goal.bands, Math.max(first.result.objective / goal.topGain ** 2, ENERGY_FLOOR)) };
  const second = await solveGoal(context, space, held);
  if (first.result.feasible && !second.result.feasible) return first;
  context.warn(
    `The optimum's gain outside the bands is ${formatNumber(peak, 1)} times theirs or more, beyond what its taps can carry. This design holds it down instead. ` +
      'Fewer taps, narrower transitions or maxGain make the problem sound.',
  );
  return second;
}

async function atLength(context: DesignContext, spec: FirSpec, target: Target, space: FilterSpace): Promise<Float64Array> {
  const goal = goalOf(spec, target);
  if (goal.objective === 'minimax' && !hasConstraints(goal)) return soundMinimax(context, space, goal);
  let solution = await solveSoundly(context, space, goal);
  if (!solution.result.feasible && goal.limited?.length) solution = await solveSoundly(context, space, marginGoal(spec, target));
  const { result, isBlurred } = solution;
  const scale = Math.max(...goal.bands.map(typicalWeight)) * goal.topGain ** 2;
  if (isBlurred || (goal.objective === 'least-squares' && result.objective < 100 * ENERGY_FLOOR * scale)) {
    context.warn('The optimum lies at or below round-off. Fewer taps would do.');
  } else {
    reportEnding(context, result);
  }
  return solution.taps;
}

function mostTaps(spec: FirSpec, target: Target): number {
  if (!isConstrained(spec, target) && (spec.solver === undefined || spec.solver === defaultSolver(spec))) return sizeLimits.optimalTaps;
  return 2 * (spec.objective === 'least-squares' ? sizeLimits.denseLeastSquares : sizeLimits.denseVariables);
}

async function design(spec: FirSpec, context: DesignContext): Promise<Float64Array> {
  parse(optionsSchema, spec.options ?? {}, ['options']);
  const target = targetOf(spec);
  const most = mostTaps(spec, target);
  if (spec.taps !== undefined && spec.taps > most) {
    const wayOut = most < sizeLimits.optimalTaps ? `Use weights in place of limits and maxGain, and the default solver, for up to ${sizeLimits.optimalTaps}` : 'Use the method "window"';
    throw new InputError(`taps is ${spec.taps}, but this design takes at most ${most}. ${wayOut}.`);
  }
  const point = spec.bands.findIndex((band, i) => band.from === band.to && !target.bands[i].limited);
  if (spec.objective === 'least-squares' && point >= 0) {
    context.warn(`bands[${point}] is one point, so it has no energy and least squares ignores it. Give it a limit to hold it.`);
  }

  const spaceOf = (length: number): FilterSpace => new FilterSpace(length, target.symmetry);
  const margin = marginGoal(spec, target);
  const quiet: DesignContext = { ...context, warn: () => undefined };
  const widestMargin = async (length: number): Promise<Float64Array> =>
    hasConstraints(margin) ? (await solveGoal(quiet, spaceOf(length), margin)).taps : soundMinimax(quiet, spaceOf(length), margin, 'remez');
  const length = spec.taps ?? (await shortestFilter(target, most, widestMargin)).length;
  return atLength(context, spec, target, spaceOf(length));
}

function defaultSolver(spec?: FirSpec): string {
  return spec && (spec.objective === 'least-squares' || isConstrained(spec, targetOf(spec))) ? 'interior-point' : 'remez';
}

function examples(): Problem[] {
  const bands = [{ from: 0, to: 1, gain: 1, weight: 1 }, { from: 2, to: Math.PI, gain: 0, weight: 1 }];
  return (['minimax', 'least-squares'] as const).map((objective) => filterProblem(new FilterSpace(11, 'even'), { objective, bands, topGain: 1 }));
}

/** problem.ts states the problems. This file picks the one that a spec means, and its length. */
export const optimal: Method<FirSpec> = {
  name: 'optimal',
  summary: 'The minimax or least-squares optimum, under any hard limits',
  defaultSolver,
  options: {},
  examples,
  design,
};
