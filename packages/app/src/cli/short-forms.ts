// The common single filters, from flags alone.
import { InputError } from '@tapwright/core';
import type { BandSpec, FirSpec, MaskingSpec } from '@tapwright/problems';

/** The flags that only a short form has. Frequencies are in the spec's unit. */
interface Given {
  readonly pass: readonly number[];
  readonly stop: readonly number[];
  readonly nyquist: number;
}

type Edges = readonly [from: number, to: number, gain: BandSpec['gain']];

interface ShortForm {
  readonly name: string;
  /** The numbers of values that --pass and --stop may have. */
  readonly pass: readonly number[];
  readonly stop: readonly number[];
  readonly example: string;
  readonly symmetry?: 'odd';
  bands(given: Given): Edges[];
}

export const shortForms: readonly ShortForm[] = [
  {
    name: 'lowpass',
    pass: [1],
    stop: [1],
    example: '--pass 0.2 --stop 0.3',
    bands: ({ pass, stop, nyquist }) => [
      [0, pass[0], 1],
      [stop[0], nyquist, 0],
    ],
  },
  {
    name: 'highpass',
    pass: [1],
    stop: [1],
    example: '--stop 0.2 --pass 0.3',
    bands: ({ pass, stop, nyquist }) => [
      [0, stop[0], 0],
      [pass[0], nyquist, 1],
    ],
  },
  {
    name: 'bandpass',
    pass: [2],
    stop: [2],
    example: '--pass 0.3,0.5 --stop 0.2,0.6',
    bands: ({ pass, stop, nyquist }) => [
      [0, stop[0], 0],
      [pass[0], pass[1], 1],
      [stop[1], nyquist, 0],
    ],
  },
  {
    name: 'bandstop',
    pass: [2],
    stop: [2],
    example: '--pass 0.2,0.6 --stop 0.3,0.5',
    bands: ({ pass, stop, nyquist }) => [
      [0, pass[0], 1],
      [stop[0], stop[1], 0],
      [pass[1], nyquist, 1],
    ],
  },
  {
    // Odd symmetry gives j times the gain, and a Hilbert transformer is −j.
    name: 'hilbert',
    pass: [1, 2],
    stop: [0],
    example: '--pass 0.05,0.95',
    symmetry: 'odd',
    bands: ({ pass, nyquist }) => [[pass[0], pass[1] ?? nyquist - pass[0], -1]],
  },
  {
    // jω, so the output is the change per sample.
    name: 'differentiator',
    pass: [1],
    stop: [0, 1],
    example: '--pass 0.8',
    symmetry: 'odd',
    bands: ({ pass, stop, nyquist }) => [
      [0, pass[0], [0, (Math.PI * pass[0]) / nyquist]],
      ...stop.map((edge): Edges => [edge, nyquist, 0]),
    ],
  },
];

/** What a passband is held to when the length is searched for and only the attenuation is given. */
export const USUAL_RIPPLE_DB = 0.1;

function requireShape({ name, example, ...counts }: ShortForm, given: Given, edges: readonly Edges[]): void {
  const wayOut = `For example: ${name} ${example}`;
  for (const flag of ['pass', 'stop'] as const) {
    if (!counts[flag].includes(given[flag].length)) {
      const takes = counts[flag].join(' or ').replace(/^0$/, 'none');
      throw new InputError(
        `--${flag} has ${given[flag].length || 'no'} value${given[flag].length === 1 ? '' : 's'}, but ${name} takes ${takes}. ${wayOut}`,
      );
    }
    const high = given[flag].find((edge) => edge > given.nyquist || edge < 0);
    if (high !== undefined) {
      const unit =
        given.nyquist === 1
          ? '1, as fractions of Nyquist. For hertz, give --sample-rate too'
          : `${given.nyquist} Hz, which is Nyquist`;
      throw new InputError(`--${flag} is ${high}, but frequencies run from 0 to ${unit}.`);
    }
  }
  const rising = edges.flatMap(([from, to]) => [from, to]);
  if (rising.some((edge, i) => edge < rising[i - 1])) {
    const stop = given.stop.length > 0 ? ` and --stop is ${given.stop.join()}` : '';
    throw new InputError(
      `--pass is ${given.pass.join()}${stop}, which is not the order that ${name} has them in. ${wayOut}`,
    );
  }
}

/** The spec that a short form stands for. `fields` are those that flags set, which it consumes or passes on. */
export function expandShortForm(
  form: ShortForm,
  fields: Readonly<Record<string, unknown>>,
): FirSpec | MaskingSpec {
  type Flags = Partial<
    Given &
      Pick<BandSpec, 'rippleDb' | 'attenuationDb'> &
      Pick<FirSpec, 'taps' | 'sampleRate'> & { masking: boolean }
  >;
  const { pass = [], stop = [], rippleDb, attenuationDb, masking, ...rest } = fields as Flags;
  const isMasking = masking ?? ('structure' in fields || 'factor' in fields);
  if (isMasking && (rest.taps !== undefined || attenuationDb === undefined))
    throw new InputError(
      'Masking from flags searches its own lengths. Give --attenuation-db and no --taps, or write a spec.',
    );
  if (rest.sampleRate !== undefined && !(rest.sampleRate > 0))
    throw new InputError(`--sample-rate is ${rest.sampleRate}. Give a rate above 0, such as 48k.`);
  const given = { pass, stop, nyquist: (rest.sampleRate ?? 2) / 2 };
  const edges = form.bands(given);
  requireShape(form, given, edges);
  if (attenuationDb !== undefined && stop.length === 0) {
    throw new InputError(
      `--attenuation-db is ${attenuationDb}, but this ${form.name} has no stopband. Use --ripple-db.`,
    );
  }
  if (rest.taps === undefined && (stop.length > 0 ? attenuationDb : rippleDb) === undefined) {
    throw new InputError(
      `--taps is missing. Give a length, or ${stop.length > 0 ? '--attenuation-db' : '--ripple-db'} to get the shortest filter that reaches it.`,
    );
  }
  const ripple = rippleDb ?? (rest.taps === undefined ? USUAL_RIPPLE_DB : undefined);
  const bands = edges.map(([from, to, gain]) => ({
    from,
    to,
    gain,
    ...(gain === 0 ? { attenuationDb } : { rippleDb: ripple }),
  }));
  if (isMasking) return { kind: 'masking', bands, ...rest } as MaskingSpec;
  return { kind: 'fir', bands, symmetry: form.symmetry, ...rest };
}
