// The steps of a search for local maxima, all refined together by successive parabolas. A bracket is six numbers:
// three rising points, then their heights, the middle one highest.
import { get, type Index, set, toIndex, toNumber } from './memory.ts';

/** A peak is settled when a parabola promises less than this fraction more. */
const SETTLED: number = 1e-9;

/** `outer` nodes crowd towards each end, within `rim` of it. Between them lie `inner`, from index `first` of a grid. */
export function placeNodes(
  nodes: Index,
  from: number,
  to: number,
  rim: number,
  outer: Index,
  first: number,
  inner: Index,
  spacing: number,
): void {
  for (let i: Index = 0; i < inner; i++) set(nodes + outer + i, (first + toNumber(i)) * spacing);
  for (let i: Index = 0; i < outer; i++) {
    const offset: number = (rim * toNumber(i * i)) / toNumber(outer * outer);
    set(nodes + i, from + offset);
    set(nodes + inner + 2 * outer - 1 - i, to - offset);
  }
}

/** Brackets each local maximum that reaches `share` of the highest, lists their addresses in `open`, and counts them. */
export function findBrackets(
  nodes: Index,
  heights: Index,
  count: Index,
  share: number,
  brackets: Index,
  open: Index,
): Index {
  let floor: number = -Infinity;
  for (let i: Index = 0; i < count && share > 0; i++) floor = Math.max(floor, share * get(heights + i));
  let found: Index = 0;
  for (let i: Index = 0; i < count; i++) {
    // At an end the bracket has no width on one side, which settles it at once.
    const before: Index = i > 0 ? i - 1 : i;
    const after: Index = i + 1 < count ? i + 1 : i;
    const height: number = get(heights + i);
    if ((i > 0 && !(height > get(heights + before))) || height < get(heights + after) || height < floor)
      continue;
    const at: Index = brackets + 6 * found;
    set(at, get(nodes + before));
    set(at + 1, get(nodes + i));
    set(at + 2, get(nodes + after));
    set(at + 3, get(heights + before));
    set(at + 4, height);
    set(at + 5, get(heights + after));
    set(open + found++, toNumber(at));
  }
  return found;
}

/** Writes where to look next in each open bracket, closes those whose top is found, and counts the rest. */
export function chooseProbes(open: Index, count: Index, probes: Index): Index {
  let kept: Index = 0;
  for (let i: Index = 0; i < count; i++) {
    const at: Index = toIndex(get(open + i));
    const before: number = get(at + 1) - get(at);
    const after: number = get(at + 2) - get(at + 1);
    const top: number = Math.abs(get(at + 4));
    const rise: number = (get(at + 4) - get(at + 3)) / before;
    const bend: number = (rise - (get(at + 5) - get(at + 4)) / after) / (before + after);
    let shift: number = (rise / bend - before) / 2;
    if (!(bend * shift * shift > SETTLED * top)) {
      // A parabola through far points can put its vertex on the middle by chance, so it needs one that is near.
      if (!(bend * before * after > 1e-3 * top)) continue;
      shift = 0.01 * (after > before ? after : -before);
    }
    set(probes + kept, get(at + 1) + shift);
    set(open + kept++, toNumber(at));
  }
  return kept;
}

export function narrowBrackets(open: Index, count: Index, probes: Index, heights: Index): void {
  for (let i: Index = 0; i < count; i++) {
    const at: Index = toIndex(get(open + i));
    let side: Index = get(probes + i) > get(at + 1) ? 2 : 0;
    if (get(heights + i) > get(at + 4)) {
      set(at + 2 - side, get(at + 1));
      set(at + 5 - side, get(at + 4));
      side = 1;
    }
    set(at + side, get(probes + i));
    set(at + 3 + side, get(heights + i));
  }
}

/** Writes the brackets' middle points, then their heights. */
export function collectTops(brackets: Index, count: Index, target: Index): void {
  for (let i: Index = 0; i < count; i++) {
    set(target + i, get(brackets + 6 * i + 1));
    set(target + count + i, get(brackets + 6 * i + 4));
  }
}
