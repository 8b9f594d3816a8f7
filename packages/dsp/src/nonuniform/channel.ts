// One form holds every nonuniform bank, whatever designed it: each channel is a few filters that take turns.

/** The sample Σ taps[n] x[base + offset − n], for each base that is a multiple of the channel's period. */
export interface Phase {
  readonly offset: number;
  readonly taps: Float64Array;
}

/** It gives one sample by each phase in each period, so its rate is their count over the period. */
export interface Channel {
  readonly period: number;
  readonly phases: readonly Phase[];
  /**
   * Synthesis adds a sample, over the rate, times taps[n] to the output for time base + offset − n. Without these it
   * uses the phases themselves, which is to say the analysis filters reversed in time.
   */
  readonly synthesis?: readonly Phase[];
}

export function greatestDivisor(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : greatestDivisor(b, a % b);
}

export function leastMultiple(numbers: readonly number[]): number {
  return numbers.reduce((a, b) => (a / greatestDivisor(a, b)) * b, 1);
}

export function rateOf({ period, phases }: Channel): number {
  return phases.length / period;
}

/** Of the whole bank. */
export function periodOf(channels: readonly Channel[]): number {
  return leastMultiple(channels.map(({ period }) => period));
}

/** The least at which synthesis is causal. */
export function delayOf(channels: readonly Channel[]): number {
  const reaches = channels.flatMap(({ phases, synthesis = phases }) =>
    synthesis.map(({ offset, taps }) => taps.length - 1 - offset),
  );
  return reaches.reduce((a, b) => Math.max(a, b), 0);
}

/** The phases in turn over a longer period, with their offsets from its start. */
export function unrolled(phases: readonly Phase[], period: number, whole: number): Phase[] {
  return Array.from({ length: whole / period }, (_, turn) =>
    phases.map(({ offset, taps }) => ({ offset: offset + turn * period, taps })),
  ).flat();
}
