/** Local maxima, in rising order of place. */
export interface Maxima {
  readonly points: Float64Array;
  readonly sizes: Float64Array;
}

/** A peak is settled when a parabola promises less than this fraction more. */
const SETTLED = 1e-11;
const MOST_REFINEMENTS = 12;

/** Successive parabolas on a bracket whose middle is highest. Appends the top to `points` and `sizes`. */
function climb(
  height: (point: number) => number,
  nodes: Float64Array,
  heights: Float64Array,
  index: number,
  points: number[],
  sizes: number[],
): void {
  let [left, middle, right] = [nodes[index - 1], nodes[index], nodes[index + 1]];
  let [low, top, high] = [heights[index - 1], heights[index], heights[index + 1]];
  for (let round = 0; round < MOST_REFINEMENTS; round++) {
    const rise = (top - low) / (middle - left);
    const bend = (rise - (high - top) / (right - middle)) / (right - left);
    let shift = (rise / bend - (middle - left)) / 2;
    if (!Number.isFinite(shift)) break;
    if (bend * shift * shift <= SETTLED * top) {
      // A wide bracket can put its vertex on the middle by chance, so narrow it before trusting it.
      const far = right - middle > middle - left ? right - middle : left - middle;
      if (bend * far * far <= 1e-4 * top) break;
      shift = 0.01 * far;
    }
    const point = middle + shift;
    const size = height(point);
    if (size > top) {
      if (shift > 0) [left, low] = [middle, top];
      else [right, high] = [middle, top];
      [middle, top] = [point, size];
    } else if (shift > 0) [right, high] = [point, size];
    else [left, low] = [point, size];
  }
  points.push(middle);
  sizes.push(top);
}

/**
 * The local maxima of a smooth function, the interval's ends included, from its values at rising nodes that
 * resolve every lobe. Peaks whose node is below `floor` are left out.
 */
export function findMaxima(
  height: (point: number) => number,
  nodes: Float64Array,
  heights: Float64Array,
  floor: number = -Infinity,
): Maxima {
  const points: number[] = [];
  const sizes: number[] = [];
  const last = nodes.length - 1;
  for (let i = 0; i <= last; i++) {
    if (
      heights[i] < floor ||
      (i > 0 && heights[i] <= heights[i - 1]) ||
      (i < last && heights[i] < heights[i + 1])
    )
      continue;
    if (i > 0 && i < last) {
      climb(height, nodes, heights, i, points, sizes);
    } else {
      points.push(nodes[i]);
      sizes.push(heights[i]);
    }
  }
  return { points: Float64Array.from(points), sizes: Float64Array.from(sizes) };
}
