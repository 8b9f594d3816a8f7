/** Local maxima, in rising order of place. */
export interface Maxima {
  readonly points: Float64Array;
  readonly sizes: Float64Array;
}

/** A function's values at many points at once, which is what makes the search fast. */
export type Heights = (points: Float64Array) => Float64Array;

/** A peak is settled when a parabola promises less than this fraction more. */
const SETTLED = 1e-9;
const MOST_ROUNDS = 16;

/** A bracket is six numbers: three rising points, then their heights, the middle one highest. */
const BRACKET = 6;

/** Where to look next in a bracket, by the parabola through it. NaN if its top is found. */
function nextProbe(brackets: Float64Array, at: number): number {
  const before = brackets[at + 1] - brackets[at];
  const after = brackets[at + 2] - brackets[at + 1];
  const top = Math.abs(brackets[at + 4]);
  const rise = (brackets[at + 4] - brackets[at + 3]) / before;
  const bend = (rise - (brackets[at + 5] - brackets[at + 4]) / after) / (before + after);
  const shift = (rise / bend - before) / 2;
  if (bend * shift * shift > SETTLED * top) return brackets[at + 1] + shift;
  // A parabola through far points can put its vertex on the middle by chance, so it needs one that is near.
  return bend * before * after > 1e-3 * top ? brackets[at + 1] + 0.01 * (after > before ? after : -before) : NaN;
}

function narrow(brackets: Float64Array, at: number, point: number, height: number): void {
  const side = point > brackets[at + 1] ? 2 : 0;
  if (height > brackets[at + 4]) {
    brackets[at + 2 - side] = brackets[at + 1];
    brackets[at + 5 - side] = brackets[at + 4];
    brackets[at + 1] = point;
    brackets[at + 4] = height;
  } else {
    brackets[at + side] = point;
    brackets[at + 3 + side] = height;
  }
}

function bracketsOf(nodes: Float64Array, heights: Float64Array, floor: number): Float64Array {
  const last = nodes.length - 1;
  const brackets = new Float64Array(BRACKET * (1 + (nodes.length >> 1)));
  let at = 0;
  for (let i = 0; i <= last; i++) {
    const height = heights[i];
    if ((i > 0 && height <= heights[i - 1]) || (i < last && height < heights[i + 1]) || height < floor) continue;
    // At an end the bracket has no width on one side, which settles it at once.
    for (let k = 0; k < 3; k++, at++) {
      const index = Math.min(last, Math.max(0, i + k - 1));
      brackets[at] = nodes[index];
      brackets[at + 3] = heights[index];
    }
    at += 3;
  }
  return brackets.subarray(0, at);
}

/**
 * The local maxima of a smooth function, the interval's ends included, from its heights at rising nodes that
 * resolve every lobe. All are refined together, by successive parabolas. Those with a node below `floor` are left out.
 */
export function findMaxima(heightsAt: Heights, nodes: Float64Array, heights: Float64Array, floor: number = -Infinity): Maxima {
  const brackets = bracketsOf(nodes, heights, floor);
  const count = brackets.length / BRACKET;
  const [points, sizes, open] = [new Float64Array(count), new Float64Array(count), new Int32Array(count)];
  for (let i = 0; i < count; i++) open[i] = BRACKET * i;
  for (let round = 0, left = count; round < MOST_ROUNDS; round++) {
    let kept = 0;
    for (let i = 0; i < left; i++) {
      points[kept] = nextProbe(brackets, open[i]);
      if (!Number.isNaN(points[kept])) open[kept++] = open[i];
    }
    if ((left = kept) === 0) break;
    const found = heightsAt(points.subarray(0, left));
    for (let i = 0; i < left; i++) narrow(brackets, open[i], points[i], found[i]);
  }
  for (let i = 0; i < count; i++) {
    points[i] = brackets[BRACKET * i + 1];
    sizes[i] = brackets[BRACKET * i + 4];
  }
  return { points, sizes };
}
