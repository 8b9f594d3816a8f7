import { z } from 'zod';
import { sizeLimits } from '../limits.ts';
import {
  attenuation,
  commonFields,
  type CommonFields,
  fields,
  numberWhere,
  oneOf,
  wholeNumber,
} from '../spec/fields.ts';

/**
 * A number, a pair that varies linearly from the band's start to its end, or a function of the frequency in the
 * spec's own unit. A function is called only inside its band.
 */
export type BandProfile = number | readonly [number, number] | ((frequency: number) => number);

export interface BandSpec {
  readonly from: number;
  /** It may equal `from`. */
  readonly to: number;
  readonly gain: BandProfile;
  /** Default: 1, or 0 on a band with a limit. */
  readonly weight?: BandProfile;
  /** A hard limit on a band with gain, from peak to peak. */
  readonly rippleDb?: number;
  /** A hard limit on a band of gain 0. */
  readonly attenuationDb?: number;
}

export interface FirSpec extends CommonFields {
  readonly kind: 'fir';
  /** In rising order. */
  readonly bands: readonly BandSpec[];
  /** The length. Without it: the shortest that meets the limits. */
  readonly taps?: number;
  /** `even` (the default) has the response A(ω), and `odd` jA(ω), apart from the delay. */
  readonly symmetry?: 'even' | 'odd';
  /** Default: `minimax`. */
  readonly objective?: 'minimax' | 'least-squares';
  /** A ceiling on the magnitude at every frequency, between the bands too. */
  readonly maxGain?: number;
}

/** Squares and products of gains and weights must stay far inside the range of a double. */
export const LARGEST_PROFILE = 1e15;

export function isGain(value: unknown): value is number {
  return typeof value === 'number' && Math.abs(value) <= LARGEST_PROFILE;
}

export function isWeight(value: unknown): value is number {
  return isGain(value) && value >= 0;
}

function profile(isValid: (value: unknown) => boolean, wanted: string): z.ZodType<BandProfile> {
  const fits = (value: unknown): boolean =>
    typeof value === 'function' ||
    (Array.isArray(value) ? value.length === 2 && isValid(value[0]) && isValid(value[1]) : isValid(value));
  return z.custom<BandProfile>(fits, { error: `Give ${wanted}, or a pair of them for the band's two ends.` });
}

const frequency = numberWhere((value) => value >= 0, 'a frequency from 0 up');

export const bandSchema: z.ZodType<BandSpec> = fields({
  from: frequency,
  to: frequency,
  gain: profile(isGain, 'a number (a ratio, not decibels) of size up to 1e15'),
  weight: profile(isWeight, 'a number from 0 to 1e15').optional(),
  rippleDb: numberWhere(
    (decibels) => decibels >= 1e-10 && decibels <= 100,
    'decibels from 1e-10 to 100, such as 0.1',
  ).optional(),
  attenuationDb: attenuation.optional(),
});

const error = `Give a list of 1 to ${sizeLimits.bands} bands, each such as { "from": 0, "to": 0.2, "gain": 1 }.`;

export const firSchema: z.ZodType<FirSpec> = fields({
  kind: z.literal('fir'),
  bands: z.array(bandSchema, { error }).min(1, { error }).max(sizeLimits.bands, { error }),
  taps: wholeNumber(1, sizeLimits.taps).optional(),
  symmetry: oneOf('even', 'odd').optional(),
  objective: oneOf('minimax', 'least-squares').optional(),
  maxGain: numberWhere(
    (gain) => gain > 0 && gain <= LARGEST_PROFILE,
    'a ratio above 0, such as 1.01',
  ).optional(),
  ...commonFields,
});
