import { knownProblems } from '@tapwright/core';
import type { BandSpec, CosineBankSpec, FirSpec, MaskingSpec, Spec } from '@tapwright/problems';
import type { Case, Suite } from './suite.ts';

/** The transition narrows with the length, so that every size is about as deep. */
function lowpass(taps: number, more: Partial<FirSpec> = {}, stopband: Partial<BandSpec> = {}): FirSpec {
  const bands = [
    { from: 0, to: 0.2, gain: 1 },
    { from: 0.2 + 6 / taps, to: 1, gain: 0, ...stopband },
  ];
  return { kind: 'fir', taps, bands, ...more };
}

const bank = (channels: number, taps: number, more: Partial<CosineBankSpec> = {}): CosineBankSpec => ({
  kind: 'cosine-bank',
  channels,
  taps,
  ...more,
});

const masking = (method: string, more: Partial<MaskingSpec> = {}): Spec => ({
  kind: 'masking',
  method,
  structure: 'basic',
  factor: 4,
  taps: { base: 31, mask: 17, complementMask: 25 },
  bands: [
    { from: 0, to: 0.6, gain: 1 },
    { from: 0.63, to: 1, gain: 0 },
  ],
  ...more,
});

const PUBLISHED: readonly string[] = [
  'kaiser',
  'window',
  'interpolated',
  'remez-edge',
  'maxflat-cascade',
  'frequency-sampling',
  'eigenfilter',
  'root-nyquist',
  'projection',
];

function ownCases(): Case[] {
  const specs: (readonly [string, Spec])[] = [
    ...[31, 63, 255].flatMap((taps) => [
      [`minimax lowpass, ${taps} taps`, lowpass(taps)] as const,
      [`least-squares lowpass, ${taps} taps`, lowpass(taps, { objective: 'least-squares' })] as const,
    ]),
    ['lowpass under a limit, 63 taps', lowpass(63, {}, { attenuationDb: 70 })],
    ...[4, 8, 16].flatMap((channels) =>
      (['minimax', 'least-squares'] as const).map(
        (objective) =>
          [
            `${objective} bank, ${channels} × ${12 * channels}`,
            bank(channels, 12 * channels, { objective, distortion: 1e-3 }),
          ] as const,
      ),
    ),
    ...PUBLISHED.map((method) => [`${method} prototype, 16 × 255`, bank(16, 255, { method })] as const),
    ['iterative-least-squares prototype, 4 × 40', bank(4, 40, { method: 'iterative-least-squares' })],
    [
      'masking prototype, 8 channels',
      {
        kind: 'cosine-bank',
        method: 'masking',
        channels: 8,
        attenuationDb: 50,
        distortion: 1e-2,
        options: { effort: 0 },
      },
    ],
    ...['joint', 'separate', 'critical-bands'].map(
      (method) => [`${method} masking filter`, masking(method)] as const,
    ),
    [
      'joint masking filter, factor 9',
      masking('joint', {
        factor: 9,
        taps: { base: 45, mask: 41, complementMask: 33 },
        bands: [
          { from: 0, to: 0.6, gain: 1 },
          { from: 0.61, to: 1, gain: 0 },
        ],
      }),
    ],
    ...['direct', 'sections', 'eigenfilter', 'stretched', 'recombination'].map(
      (method) =>
        [
          `${method} nonuniform bank`,
          {
            kind: 'nonuniform-bank',
            method,
            widths: [1, 1, 2],
            taps: method === 'direct' || method === 'stretched' ? 41 : 48,
          },
        ] as const,
    ),
    ['warped bank, 8 × 64', { kind: 'warped-bank', channels: 8, taps: 64, warp: 0.4 }],
  ];
  return specs.map(([name, spec]) => ({ name, spec }));
}

export function solversSuite(): Suite {
  const classics = knownProblems().flatMap(({ problem: { name }, optimum }) =>
    typeof optimum === 'number' ? { name, classic: name } : [],
  );
  return { name: 'solvers', cases: [...ownCases(), ...classics] };
}

export function methodsSuite(): Suite {
  // Odd lengths, since some methods build no others.
  const sizes = [4, 8, 16, 32].flatMap((channels) =>
    [12, 16].map((overlap) => [channels, overlap * channels - 1]),
  );
  const cases = sizes.map(([channels, taps]) => ({
    name: `${channels} × ${taps}`,
    // A limit that the methods which take none can meet too. By default `optimal` alone would be held to 1e-4.
    spec: bank(channels, taps, { distortion: 1e-2 }),
  }));
  return { name: 'methods', methods: 'all', cases };
}
