// What a second thread buys a sweep, and whether its memory grows with its points.
import { formatTable } from '../src/cli/table.ts';
import { cli, numbersFrom, scratchFolder, secondsOf } from './measure.ts';

// The threads load this too, and must stay silent.
const REPORT_MEMORY = `data:text/javascript,
  import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.log(process.resourceUsage().maxRSS / 1024));`;

function sweep(flags: string): { seconds: number; megabytes: number } {
  const command = [
    process.execPath,
    '--import',
    REPORT_MEMORY,
    cli,
    'sweep',
    ...flags.split(' '),
    '--out',
    scratchFolder(),
  ];
  let megabytes = NaN;
  return { seconds: secondsOf(() => ([megabytes] = numbersFrom(command))), megabytes };
}

const rows: string[][] = [
  ...[1, 2].map((jobs) => `lowpass --pass 0.2 --stop 0.201 --vary taps=7001:11001:28 --jobs ${jobs}`),
  ...[1, 2].map((jobs) => `cosine-bank --channels 16 --aliasing 1e-4 --vary taps=160:256:1 --jobs ${jobs}`),
  ...[1000, 10_000].map(
    (points) => `cosine-bank --channels 4 --taps 48 --method kaiser --vary sampleRate=1:${points}:1 --jobs 2`,
  ),
].map((flags) => {
  const { seconds, megabytes } = sweep(flags);
  return [flags, seconds.toFixed(1), megabytes.toFixed(0)];
});
console.log(`${formatTable([['sweep', 'seconds', 'MB'], ...rows])}\n`);
