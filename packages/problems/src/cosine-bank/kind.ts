import {
  bankGain,
  type CosineBankFigures,
  measureCosineBank,
  multipliersOf,
  type Subfilters,
  toDecibels,
} from '@tapwright/dsp';
import { norm, scaled, sum } from '@tapwright/kernels';
import { atLeast, atMost } from '../checks.ts';
import type { DesignBase } from '../design-file.ts';
import { formatNumber } from '../format.ts';
import { type Assessment, type Coefficients, type Kind, tapsOf } from '../method.ts';
import { decibelsPerTap } from './estimate.ts';
import { masking } from './masking/method.ts';
import { optimal } from './optimal/optimal.ts';
import { eigenfilter } from './published/eigenfilter.ts';
import { frequencySampling } from './published/frequency-sampling.ts';
import { interpolated } from './published/interpolated.ts';
import { iterativeLeastSquares } from './published/iterative-least-squares/method.ts';
import { kaiser } from './published/kaiser.ts';
import { maxflat } from './published/maxflat.ts';
import { maxflatCascade } from './published/maxflat-cascade.ts';
import { projection } from './published/projection.ts';
import { remezEdge } from './published/remez-edge.ts';
import { rootNyquist } from './published/root-nyquist.ts';
import { windowMethod } from './published/window.ts';
import { type CosineBankSpec, errorLimitsOf, parseCosineBank, stopbandEdgeOf } from './spec.ts';

/** A prototype that is built from subfilters has those too, and the figure `multipliers`. */
export interface CosineBankDesign
  extends
    DesignBase<CosineBankSpec, CosineBankFigures & { readonly taps: number; readonly multipliers?: number }>,
    Partial<Subfilters> {
  /** Scaled so that the bank has unit gain when synthesis multiplies by the number of channels. */
  readonly prototype: Float64Array;
}

/** Distortion or aliasing up to this is round-off, and counts as none. */
const ROUND_OFF = 1e-12;
/** A prototype that rises above this between its bands gets a warning. */
const NOTABLE_GAIN = 1.12;

function attenuationAdvice(spec: CosineBankSpec, taps: number, shortfall: number): string {
  const { distortion, aliasing } = errorLimitsOf(spec);
  const longer = taps + Math.ceil(shortfall / decibelsPerTap(spec));
  const ways = [
    spec.delay !== undefined
      ? 'raise delay'
      : spec.taps !== undefined &&
        `raise taps to about ${longer} (or leave it out for the shortest that will do)`,
    spec.perfect
      ? 'give up perfect'
      : `allow more ${aliasing === undefined ? 'distortion' : distortion === undefined ? 'aliasing' : 'distortion or aliasing'}`,
    'or raise stopbandEdge',
  ];
  return `To reach it, ${ways.filter(Boolean).join(', ')}.`;
}

/** The first subfilter takes the factor. */
function rescaled({ filters, network }: Subfilters, factor: number): Subfilters {
  const [[name, taps]] = Object.entries(filters);
  return { filters: { ...filters, [name]: scaled(taps, factor) }, network };
}

function assess(spec: CosineBankSpec, coefficients: Coefficients): Assessment<CosineBankDesign> {
  const { channels, maxGain } = spec;
  const unscaled = tapsOf(coefficients);
  const taps = unscaled.length;
  const shape = { channels, taps, delay: spec.delay ?? taps - 1 };
  const factor = 1 / Math.sqrt(bankGain(shape, unscaled));
  const parts = coefficients instanceof Float64Array ? undefined : rescaled(coefficients, factor);
  const prototype = parts ? tapsOf(parts) : scaled(unscaled, factor);
  const figures = {
    taps,
    ...measureCosineBank(shape, prototype, stopbandEdgeOf(spec)),
    ...(parts && { multipliers: multipliersOf(parts) }),
  };
  const { distortion, aliasing } = errorLimitsOf(spec);
  const orOptimal =
    (spec.method ?? 'optimal') === 'optimal' ? '' : ' The method "optimal" gets the most from a length.';
  const relax = (field: string): string =>
    `Relax ${spec.perfect ? 'perfect' : field} or another limit, or raise ${spec.delay === undefined ? 'taps' : 'delay'}.${orOptimal}`;

  const warnings: string[] = [];
  if (maxGain === undefined && figures.peakGain > NOTABLE_GAIN) {
    warnings.push(
      `The prototype rises ${formatNumber(toDecibels(figures.peakGain), 2)} dB above its gain at frequency 0. Set maxGain, say to 1.05, to hold it down.`,
    );
  }
  if (
    aliasing === 0 &&
    distortion === 0 &&
    (channels % 2 === 1 || shape.delay % 2 === 0) &&
    taps > 2 * channels
  ) {
    warnings.push(
      'With an odd number of channels or an even delay (an odd length), perfect reconstruction forces taps to zero, which costs much attenuation. An even number of channels and an odd delay avoid that.',
    );
  }
  const checks = [
    ...atLeast(
      'attenuationDb',
      spec.attenuationDb,
      figures.attenuationDb,
      attenuationAdvice(spec, taps, (spec.attenuationDb ?? 0) - figures.attenuationDb) + orOptimal,
    ),
    ...atMost('distortion', distortion, figures.distortion, relax('distortion'), ROUND_OFF),
    ...atMost('aliasing', aliasing, figures.aliasing, relax('aliasing'), ROUND_OFF),
    ...atMost('peakGain', maxGain, figures.peakGain, relax('maxGain'), 1 + 1e-8),
  ];
  return { checks, figures, warnings, delay: shape.delay, prototype, ...parts };
}

function faultOf({ channels, delay = 0 }: CosineBankSpec, given: Coefficients): string | undefined {
  const coefficients = tapsOf(given);
  if (coefficients.length < Math.max(channels, delay + 1))
    return "are too few for the bank's channels or its delay";
  return Math.abs(sum(coefficients)) > 1e-12 * norm(coefficients) ? undefined : 'have no gain at frequency 0';
}

export const cosineBank: Kind<CosineBankDesign> = {
  name: 'cosine-bank',
  methods: [
    optimal,
    kaiser,
    windowMethod,
    remezEdge,
    maxflatCascade,
    frequencySampling,
    eigenfilter,
    rootNyquist,
    projection,
    iterativeLeastSquares,
    interpolated,
    maxflat,
    masking,
  ],
  parse: parseCosineBank,
  faultOf,
  assess,
};
