import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { Threads } from '@tapwright/bench/node/threads';
import { parseCount } from './flag-values.ts';
import { builtFile } from './installed.ts';
import type { PluginFlags } from './plugins.ts';

export interface JobFlags extends PluginFlags {
  readonly jobs?: string;
}

export function jobsOf({ jobs }: JobFlags): number {
  return jobs === undefined ? availableParallelism() : parseCount('--jobs', jobs, 1, 256);
}

export async function withThreads<Value>(
  count: number,
  { plugin = [] }: PluginFlags,
  signal: AbortSignal,
  work: (threads: Threads) => Promise<Value>,
): Promise<Value> {
  const threads = new Threads({
    module: builtFile('thread.js'),
    count,
    plugins: plugin.map((path) => resolve(path)),
    signal,
  });
  try {
    return await work(threads);
  } finally {
    await threads.close();
  }
}
