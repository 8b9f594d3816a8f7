import { freeTaps, KAISER_SLOPE, optimalityGap, Spectrum, symmetryOf, toDecibels } from '@tapwright/dsp';
import { atMost } from '../checks.ts';
import type { DesignBase } from '../design-file.ts';
import { formatNumber } from '../format.ts';
import { type Assessment, type Coefficients, type Kind, tapsOf } from '../method.ts';
import { formatFrequency } from '../spec/fields.ts';
import { filterInBits } from './fixed-point.ts';
import { marginOf, narrowestTransition } from './length.ts';
import { type FirFigures, measureFilter } from './measure.ts';
import { optimal } from './optimal/optimal.ts';
import type { FirSpec } from './spec.ts';
import {
  extendedGain,
  isConstrained,
  minimaxBands,
  type Target,
  type TargetBand,
  targetOf,
} from './target.ts';
import { forcedZero, parseFir } from './validate.ts';
import { windowMethod } from './window.ts';

export interface FirDesign extends DesignBase<FirSpec, FirFigures> {
  readonly taps: Float64Array;
}

/** A peak outside the bands gets a warning when it is this far above every one inside. */
const NOTABLE_PEAK = 1.12;

function adviceFor(spec: FirSpec, target: Target, taps: Float64Array): string {
  const others = `widen the transitions, or relax ${spec.maxGain === undefined ? 'a limit' : 'a limit or maxGain'}`;
  if (spec.bits !== undefined) return `To reach it, raise bits, ${others}.`;
  if ((spec.method ?? 'optimal') !== 'optimal') return `To reach it, use the method "optimal", ${others}.`;
  const transition = narrowestTransition(target);
  if (spec.taps === undefined || !transition) return `To reach it, ${others}.`;
  const longer = taps.length + Math.max(1, Math.ceil(-marginOf(target, taps) / (KAISER_SLOPE * transition)));
  return `To reach it, raise taps to about ${longer + (forcedZero(target, longer) ? 1 : 0)}, ${others}.`;
}

function peakWarning(
  spec: FirSpec,
  { bands }: Target,
  spectrum: Spectrum,
  place: number,
  peak: number,
): string[] {
  const holds = ({ from, to }: TargetBand): boolean => from <= place && place <= to;
  const cared = bands.filter(({ weight, limited }) => weight !== 0 || limited);
  if (spec.maxGain !== undefined || cared.some(holds)) return [];
  const inside = Math.max(...cared.map(({ from, to }) => spectrum.largest(from, to)));
  // A slope, such as a differentiator's, may well run on past its band.
  const sloped = bands
    .filter(({ from }) => from < place)
    .slice(-1)
    .map((band) => Math.abs(extendedGain(band, place)));
  if (peak <= NOTABLE_PEAK * Math.max(inside, ...sloped)) return [];
  const height = `${formatNumber(peak, 3)} (${formatNumber(toDecibels(peak), 3)} dB)`;
  return [
    `The gain peaks at ${height} at ${formatFrequency(spec, place)}, outside the bands. Set maxGain, say to ${formatNumber(1.01 * inside, 3)}, to hold it down.`,
  ];
}

function assess(spec: FirSpec, taps: Float64Array): Assessment<FirDesign> {
  const target = targetOf(spec);
  const spectrum = new Spectrum(taps);
  const advice = target.bands.some(({ limited }) => limited) ? adviceFor(spec, target, taps) : '';
  const { figures, checks, summit } = measureFilter(target, taps, spectrum, advice);
  const { taps: length, error, ...others } = figures;
  const [place, peakGain] = summit;
  const isPlainMinimax =
    spec.bits === undefined &&
    spec.objective !== 'least-squares' &&
    (spec.method ?? 'optimal') === 'optimal' &&
    !isConstrained(spec, target);
  const gap = isPlainMinimax && {
    optimalityGap: optimalityGap(spectrum, minimaxBands(target), freeTaps(length, target.symmetry)),
  };
  checks.push(
    ...atMost(
      'peakGain',
      spec.maxGain,
      peakGain,
      `Raise maxGain${spec.method === 'window' ? ', or use the method "optimal"' : ''}.`,
      (spec.maxGain ?? 0) * (1 + 1e-8),
    ),
  );
  return {
    checks,
    figures: { taps: length, error, ...gap, ...others },
    warnings: peakWarning(spec, target, spectrum, place, peakGain),
    delay: (taps.length - 1) / 2,
    taps,
  };
}

function faultOf({ symmetry = 'even' }: FirSpec, taps: Coefficients): string | undefined {
  if (!(taps instanceof Float64Array)) return 'are subfilters, which only the kind "masking" holds';
  // A filter of all zeros has both symmetries.
  return symmetryOf(taps) === symmetry || taps.every((tap) => tap === 0)
    ? undefined
    : `do not have exact ${symmetry} symmetry`;
}

export const fir: Kind<FirDesign> = {
  name: 'fir',
  methods: [optimal, windowMethod],
  parse: parseFir,
  faultOf,
  inBits: filterInBits,
  assess: (spec, coefficients) => assess(spec, tapsOf(coefficients)),
};
