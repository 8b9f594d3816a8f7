import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Spec } from '../src/entries/index.ts';

const dist = new URL('../../../dist/', import.meta.url);
export const cli: string = fileURLToPath(new URL('cli.js', dist));
export const LOAD_LIBRARY = `import * as tapwright from ${JSON.stringify(new URL('index.js', dist))};`;

/** The numbers on the last line that a program prints. */
export function numbersFrom([program, ...args]: readonly string[], input?: string): number[] {
  const output = execFileSync(program, args, { input, encoding: 'utf8' });
  return output.trim().split('\n').at(-1).split(' ').map(Number);
}

/** Times one design in a process of its own, after a warm-up. The memory is the whole process's peak. */
export function measure(warmUp: Spec, spec: Spec): { seconds: number; megabytes: number } {
  const [seconds, megabytes] = numbersFrom(
    [process.execPath, '--input-type=module'],
    `${LOAD_LIBRARY}
    await tapwright.design(${JSON.stringify(warmUp)});
    const began = performance.now();
    await tapwright.design(${JSON.stringify(spec)});
    console.log((performance.now() - began) / 1000, process.resourceUsage().maxRSS / 1024);`,
  );
  return { seconds, megabytes };
}

export function secondsOf(work: () => unknown): number {
  const began = performance.now();
  work();
  return (performance.now() - began) / 1000;
}

/** As "median (least to most)". */
export function spreadOf(values: readonly number[]): string {
  const sorted = values.toSorted((a, b) => a - b).map((value) => value.toPrecision(2));
  return `${sorted[sorted.length >> 1]} (${sorted[0]} to ${sorted.at(-1)})`;
}

/** A folder that is removed when the process ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'tapwright-'));
  process.once('exit', () => rmSync(folder, { recursive: true }));
  return folder;
}
