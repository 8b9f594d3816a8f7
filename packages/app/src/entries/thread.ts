// What the threads of `compare`, `bench`, `sweep` and `worker` run.
import { workerData } from 'node:worker_threads';
import type { Entry, Trial } from '@tapwright/bench';
import type { Outcome } from '@tapwright/bench/sweep/sweep';
import { formatDesign } from '@tapwright/io/designs';
import { designWith, type Plugin } from '@tapwright/problems';
import { solvers } from '@tapwright/solvers';
import { loadPlugins } from '../cli/plugins.ts';

const plugins: Plugin[] = await loadPlugins({ plugin: workerData as string[] });

export async function design(spec: unknown): Promise<Outcome> {
  try {
    return { text: formatDesign(await designWith(solvers, spec, { plugins })) };
  } catch (error) {
    return { message: error instanceof Error ? error.message : String(error) };
  }
}

export async function trial({
  entry,
  timeoutSeconds,
}: {
  entry: Entry;
  timeoutSeconds: number;
}): Promise<Trial> {
  return (await import('@tapwright/bench/trial')).runTrial(entry, timeoutSeconds, { plugins });
}
