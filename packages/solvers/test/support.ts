import { affine } from '@tapwright/core';
import { fromRows, linspace, tabulate } from '@tapwright/kernels';

export const vector = (...entries) => Float64Array.from(entries);

/** Each row holds its coefficients, then its constant. */
export function rowsOf(kind, rows) {
  return {
    name: kind,
    kind,
    function: affine(
      fromRows(rows.map((row) => row.slice(0, -1))),
      Float64Array.from(rows, (row) => row.at(-1)),
    ),
  };
}

/** The error Σ x[k] basis(t)[k] − target(t) on an interval. `basis` and `target` give a list for each component. */
export function approximationBand(from, to, basis, target) {
  const at = (points) =>
    affine(
      fromRows([...points].flatMap(basis)),
      Float64Array.from([...points].flatMap(target), (value) => -value),
    );
  const size = (x, t) =>
    Math.hypot(...basis(t).map((row, i) => row.reduce((sum, entry, k) => sum + entry * x[k], -target(t)[i])));
  const nodes = linspace(from, to, 201);
  function peaks(x) {
    const heights = nodes.map((t) => size(x, t));
    const points = nodes
      .filter((_, i) => !(heights[i] <= heights[i - 1]) && !(heights[i] < heights[i + 1]))
      .map((t) => {
        let [low, high] = [Math.max(from, t - (to - from) / 200), Math.min(to, t + (to - from) / 200)];
        for (let round = 0; round < 50; round++) {
          const third = (high - low) / 3;
          if (size(x, low + third) < size(x, high - third)) low += third;
          else high -= third;
        }
        return size(x, low) > size(x, t) ? low : t;
      });
    return { points, sizes: points.map((t) => size(x, t)) };
  }
  return {
    components: target(from).length,
    linear: true,
    grid: linspace(from, to, 2 * basis(from)[0].length + 1),
    at,
    peaks,
  };
}

export const powers = (count) => (t) => [[...tabulate(count, (k) => t ** k)]];
