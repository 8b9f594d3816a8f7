import type { Work } from '@tapwright/kernels';

const SLICE_MILLISECONDS = 50;

// Shared by all solves, or a long run of short ones would never pause.
let lastPause = 0;

export function pauseIsDue(): boolean {
  return performance.now() - lastPause > SLICE_MILLISECONDS;
}

/** Lets the event loop deliver timers, messages and signals. */
export async function pause(): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, 0));
  lastPause = performance.now();
}

/** Runs long work without blocking the event loop. Throws the signal's reason once it is aborted. */
export async function perform<Result>(work: Work<Result>, signal?: AbortSignal): Promise<Result> {
  for (;;) {
    if (pauseIsDue()) await pause();
    signal?.throwIfAborted();
    const state = work.next();
    if (state.done) return state.value;
  }
}
