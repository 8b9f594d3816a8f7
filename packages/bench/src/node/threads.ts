// Work on threads, where even a solver that never yields can be stopped, and one that crashes takes nothing with it.
import { Piscina } from 'piscina';
import { emptyRow, type Entry, type Trial } from '../row.ts';
import type { Outcome, Workforce } from '../sweep/sweep.ts';

/** A run that has not heeded its time-out by then loses its thread. */
const GRACE_SECONDS = 5;

export interface ThreadOptions {
  /** A module that exports `design(spec)` and `trial({ entry, timeoutSeconds })`. */
  readonly module: URL;
  readonly count: number;
  /** Paths, which that module finds in its `workerData`. */
  readonly plugins: readonly string[];
  readonly signal: AbortSignal;
}

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export class Threads implements Workforce {
  readonly appetite: number;
  readonly #pool: Piscina<unknown, unknown>;
  readonly #signal: AbortSignal;
  readonly #stop = (): void => void this.#pool.destroy();

  constructor({ module, count, plugins, signal }: ThreadOptions) {
    // One job waits for each that runs, so that no thread idles while a file is written.
    this.appetite = 2 * count;
    this.#signal = signal;
    this.#pool = new Piscina({
      filename: module.href,
      minThreads: 0,
      maxThreads: count,
      idleTimeout: 60_000,
      workerData: plugins,
      // Under its usual limits V8 lets a heap swell to four times what is live. Typed arrays do not count here.
      resourceLimits: { maxYoungGenerationSizeMb: 12, maxOldGenerationSizeMb: 768 },
    });
    // The task that a dying thread held is rejected too, and is reported there.
    this.#pool.on('error', () => undefined);
    signal.addEventListener('abort', this.#stop);
  }

  readonly trial = async (entry: Entry, timeoutSeconds: number): Promise<Trial> => {
    this.#signal.throwIfAborted();
    const signal = AbortSignal.timeout(Math.ceil(1000 * (timeoutSeconds + GRACE_SECONDS)));
    try {
      return (await this.#pool.run({ entry, timeoutSeconds }, { name: 'trial', signal })) as Trial;
    } catch (error) {
      this.#signal.throwIfAborted();
      return {
        row: signal.aborted
          ? emptyRow(
              entry,
              'timed-out',
              `It took more than ${timeoutSeconds} s, and did not yield.`,
              timeoutSeconds,
            )
          : emptyRow(entry, 'failed', `Its thread ended: ${messageOf(error)}`),
      };
    }
  };

  async design<Kept>(spec: unknown, keep: (outcome: Outcome) => Promise<Kept>): Promise<Kept> {
    this.#signal.throwIfAborted();
    const outcome = await this.#pool.run(spec, { name: 'design' }).catch((error: unknown) => {
      this.#signal.throwIfAborted();
      return { message: `Its thread ended: ${messageOf(error)}` };
    });
    return keep(outcome as Outcome);
  }

  close(): Promise<void> {
    this.#signal.removeEventListener('abort', this.#stop);
    return this.#pool.destroy();
  }
}
