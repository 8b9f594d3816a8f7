// Shows how time and memory grow with size.
import { formatTable } from '../src/cli/table.ts';
import type { Spec } from '../src/entries/index.ts';
import { measure } from './measure.ts';

interface Family {
  readonly name: string;
  readonly sizes: readonly number[];
  spec(taps: number): Spec;
}

/** The transition narrows as the length grows, so that every size has about the same attenuation. */
function lowpass(taps: number, objective: 'minimax' | 'least-squares'): Spec {
  return {
    kind: 'fir',
    taps,
    objective,
    bands: [
      { from: 0, to: 0.2, gain: 1 },
      { from: 0.2 + 10 / taps, to: 1, gain: 0 },
    ],
  };
}

const families: readonly Family[] = [
  {
    name: 'minimax filter',
    sizes: [1563, 3125, 6250, 12_500, 25_000, 50_000],
    spec: (taps) => lowpass(taps, 'minimax'),
  },
  {
    name: 'least-squares filter',
    sizes: [3125, 6251, 12_501, 25_001, 50_001],
    spec: (taps) => lowpass(taps, 'least-squares'),
  },
  {
    name: 'minimax bank',
    sizes: [512, 1024, 2048, 4096, 8192, 16_384],
    spec: (taps) => ({ kind: 'cosine-bank', channels: taps / 16, taps }),
  },
];

for (const { name, sizes, spec } of families) {
  const runs = sizes.map((taps) => ({ taps, ...measure(spec(sizes[0]), spec(taps)) }));
  const [first, last] = [runs[0], runs[runs.length - 1]];
  const exponent = Math.log(last.seconds / first.seconds) / Math.log(last.taps / first.taps);
  const rows = runs.map(({ taps, seconds, megabytes }) => [
    String(taps),
    seconds.toPrecision(2),
    megabytes.toFixed(0),
  ]);
  console.log(
    `${name}: time grows as taps^${exponent.toFixed(2)}\n${formatTable([['taps', 'seconds', 'MB'], ...rows])}\n`,
  );
}
