// Shows how much quicker the searches in one variable are than `optimal`, and how far they scale.
import { formatTable } from '../src/cli/table.ts';
import type { Spec } from '../src/entries/index.ts';
import { measure } from './measure.ts';

const bank = (method: string, channels: number): Spec => ({
  kind: 'cosine-bank',
  method,
  channels,
  taps: 16 * channels,
});

const optimal: number = measure(bank('optimal', 8), bank('optimal', 32)).seconds;
const rows: string[][] = ['kaiser', 'window', 'interpolated'].map((method) => {
  const [usual, huge] = [32, 4096].map((channels) => measure(bank(method, 8), bank(method, channels)));
  return [
    method,
    (optimal / usual.seconds).toFixed(0),
    huge.seconds.toPrecision(2),
    huge.megabytes.toFixed(0),
  ];
});
console.log(
  `${formatTable([['method', 'times as fast as optimal at 32 × 512', 'seconds at 4096 × 65536', 'MB'], ...rows])}\n`,
);
