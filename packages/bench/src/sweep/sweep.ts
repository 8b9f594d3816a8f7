import type { Figures } from '@tapwright/problems';
import type { Grid, SweepPoint, Value } from './grid.ts';

export interface Summary {
  readonly status: 'met' | 'missed' | 'failed';
  readonly figures: Figures;
  /** Why it failed. */
  readonly message?: string;
}

/** What comes of one job: a design file's text, or why there is none. */
export type Outcome = { readonly text: string } | { readonly message: string };

/** Somewhere that designs specs: threads here, or workers behind a queue. */
export interface Workforce {
  /** How many jobs to keep it supplied with. */
  readonly appetite: number;
  /** `keep` is given the outcome before the workforce forgets it, so that no finished design is lost. */
  design<Kept>(spec: unknown, keep: (outcome: Outcome) => Promise<Kept>): Promise<Kept>;
  close(): Promise<void>;
}

export interface SweepRow extends Summary {
  readonly values: readonly Value[];
}

/** Settles every point, `width` at a time. The rows are in the grid's order. */
export async function sweep(
  grid: Grid,
  settle: (point: SweepPoint) => Promise<Summary>,
  width: number,
  onRow: (done: number) => void,
): Promise<SweepRow[]> {
  const rows = new Array<SweepRow>(grid.size);
  // Ranges mostly rise, and so does the work. Starting at the end leaves the short jobs to even out the finish.
  let [next, done] = [grid.size, 0];
  const faults: unknown[] = [];
  async function lane(): Promise<void> {
    while (next > 0 && faults.length === 0) {
      const index = --next;
      const point = grid.at(index);
      rows[index] = { values: point.values, ...(await settle(point)) };
      onRow(++done);
    }
  }
  await Promise.all(
    Array.from({ length: Math.min(width, grid.size) }, () =>
      lane().catch((fault: unknown) => faults.push(fault)),
    ),
  );
  if (faults.length > 0) throw faults[0];
  return rows;
}
