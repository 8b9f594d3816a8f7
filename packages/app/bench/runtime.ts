// A nonuniform bank's analysis, beside filtering each channel at the full rate and then decimating.
import { analyzer, design, streamingFilter } from '../src/entries/index.ts';
import { secondsOf } from './measure.ts';

const widths: number[] = [8, 4, 4, 4].flatMap((count, octave) => new Array<number>(count).fill(2 ** octave));
const bank = await design({ kind: 'nonuniform-bank', widths, taps: 1024 });
const block = Float64Array.from({ length: 4096 }, (_, n) => Math.sin(n * n));
const [stream, filters] = [
  analyzer(bank),
  bank.analysis!.map((taps) => streamingFilter({ spec: { kind: 'fir' }, taps, delay: 0 })),
];
const whole = new Float64Array(block.length);

function leastSeconds(work: () => void): number {
  const hundredTimes = (): void => {
    for (let i = 0; i < 100; i++) work();
  };
  return Math.min(...Array.from({ length: 5 }, () => secondsOf(hundredTimes)));
}

const ours = leastSeconds(() => stream.process(block));
const theirs = leastSeconds(() =>
  filters.map((filter, k) => {
    filter.processInto(block, whole);
    const { period } = bank.channels[k];
    return new Float64Array(block.length / period).map((_, j) => whole[j * period]);
  }),
);
console.log(
  `20 channels × 1,024 taps: ${(theirs / ours).toFixed(1)} times as fast as filtering at the full rate, by FFT where that is quicker`,
);
