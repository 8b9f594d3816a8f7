// A modulated bank's filters differ only by a wave that repeats every 2M taps, up to a sign. So all of them follow
// from 2M sums, each over the taps at one place in that cycle.
//
// A prototype that is a cascade is never multiplied out. Each subfilter is split into polyphase parts, and each part
// of one runs on the parts of the one before: Netto, Barcellos and Diniz, "Efficient design of narrowband
// cosine-modulated filter banks using a two-stage frequency-response masking approach" (2003), figure 5.
import { type Circuit, delayed, type Signal, type Term } from './circuit.ts';

export interface Stage {
  readonly taps: Float64Array;
  readonly stretch: number;
}

export interface Cycle {
  readonly length: number;
  /** What the wave is multiplied by from one cycle to the next. */
  readonly sign: 1 | -1;
}

/**
 * For each place r in the cycle: Σ_i sign^i p[r + i × length] x[now − lateness − r − i × length]. `past[n]` is x[now − n],
 * over one frame. The sums are left as terms, so that a caller can join several into one.
 */
export function polyphaseSums(
  circuit: Circuit,
  past: readonly Signal[],
  stages: readonly Stage[],
  { length, sign }: Cycle,
  lateness: number = 0,
): Term[][] {
  // The taps of each stage that reach each place, with the place that they come from.
  let places = [0];
  const routes = stages.map(({ taps, stretch }) => {
    const arriving = new Map<number, { factor: number; from: number; shift: number }[]>();
    for (const from of places) {
      taps.forEach((tap, n) => {
        const [shift, place] = [n * stretch, (from + n * stretch) % length];
        if (!arriving.has(place)) arriving.set(place, []);
        arriving.get(place)!.push({ factor: tap * sign ** Math.floor((from + shift) / length), from, shift });
      });
    }
    places = [...arriving.keys()];
    return arriving;
  });

  const known = stages.map(() => new Map<number, Signal>());
  function termsAt(stage: number, place: number, ago: number): Term[] {
    return (
      routes[stage]
        .get(place)
        ?.map(({ factor, from, shift }) => [factor, sumAt(stage - 1, from, ago + shift)]) ?? []
    );
  }
  function sumAt(stage: number, place: number, ago: number): Signal {
    const [frames, phase] = [Math.floor(ago / past.length), ago % past.length];
    if (stage < 0) return delayed(past[phase], frames);
    const key = place * past.length + phase;
    if (!known[stage].has(key)) known[stage].set(key, circuit.sum(termsAt(stage, place, phase)));
    return delayed(known[stage].get(key), frames);
  }
  return Array.from({ length }, (_, place) => termsAt(stages.length - 1, place, lateness));
}
