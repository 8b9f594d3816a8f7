import type { Band } from '@tapwright/core';
import { addScaled, type Matrix, rowOf, scaled, stack, tabulate, zeros } from '@tapwright/kernels';
import { sizesOf, type Term } from '../exchange/linearisation.ts';
import { lowerBound, type WorkingSet } from '../exchange/working-set.ts';

/** The difference step along the band, as a fraction of a grid cell. */
const NUDGE = 1e-3;
/** More would make more models definite, but would also hold on to constraints that should go slack. */
export const PINNING_SHARE = 0.1;

/** The gradient of the error's size at each chosen point. */
function sizeGradients(
  rows: Matrix,
  values: Float64Array,
  components: number,
  chosen: readonly number[],
): Matrix {
  const sizes = sizesOf(values, components);
  const result = zeros(chosen.length, rows.columns);
  chosen.forEach((point, i) => {
    for (let at = point * components; at < (point + 1) * components; at++) {
      addScaled(rowOf(result, i), values[at] / (sizes[point] || 1), rowOf(rows, at));
    }
  });
  return result;
}

export interface BandCurvature {
  /**
   * A peak slides when x changes, and so rises faster than the error at any fixed point. These rows' Gram matrix
   * is that curvature: Hettich and Kortanek, "Semi-infinite programming: theory, methods, and applications"
   * (1993). Without it, convergence is linear unless the active peaks alone fix x.
   */
  readonly sliding: Matrix;
  /**
   * Rows whose Gram matrix is a share of what squaring the bound would add. It acts only across the active constraints, so
   * it moves no solution, but it makes the Hessian definite in the directions that they pin.
   */
  readonly pinning: Matrix;
}

export function bandCurvature(
  band: Band,
  x: Float64Array,
  { bound, scale }: Term,
  { points, multipliers }: WorkingSet,
): BandCurvature {
  const { components, grid } = band;
  const active = [...points.keys()].filter((i) => multipliers[i] > 0);
  const pinning = sizeGradients(bound.rows, bound.offsets, components, active);
  const sizes = sizesOf(bound.offsets, components);

  // A peak on the grid may be an edge of the band, and cannot slide.
  const inner = active.flatMap((index, row) => {
    const above = lowerBound(grid, points[index]);
    const width = grid[above] - grid[above - 1];
    const room = Math.min(grid[above] - points[index], points[index] - grid[above - 1]);
    return room > NUDGE * width ? [{ index, row, step: NUDGE * width }] : [];
  });
  const [before, after] = [-1, 1].map((sign) =>
    band.at(tabulate(inner.length, (i) => points[inner[i].index] + sign * inner[i].step)),
  );
  let sliding = stack([], x.length);
  if (inner.length > 0) {
    const valuesAfter = scaled(after.values(x), scale);
    const [sizesBefore, sizesAfter] = [scaled(before.values(x), scale), valuesAfter].map((values) =>
      sizesOf(values, components),
    );
    sliding = sizeGradients(after.jacobian(x), valuesAfter, components, [...inner.keys()]);
    inner.forEach(({ index, row }, i) => {
      // The floor keeps a flat peak from freezing the step.
      const bend = Math.max(
        2 * sizes[index] - sizesBefore[i] - sizesAfter[i],
        0.1 * NUDGE ** 2 * Math.max(sizes[index], 0.1),
      );
      const factor = Math.sqrt(multipliers[index] / bend);
      const slope = rowOf(sliding, i);
      slope.set(addScaled(scaled(slope, factor * scale), -factor, rowOf(pinning, row)));
    });
  }
  active.forEach((index, row) =>
    rowOf(pinning, row).set(scaled(rowOf(pinning, row), Math.sqrt(multipliers[index] * PINNING_SHARE))),
  );
  return { sliding, pinning };
}
