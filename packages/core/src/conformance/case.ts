import { fromRows, linspace, tabulate } from '@tapwright/kernels';
import { affine } from '../objectives.ts';
import type { Band, FunctionConstraint, Objective, Peaks, Problem, VectorFunction } from '../problem.ts';

/** A problem with its published optimum, or with the reason that it has none. */
export interface KnownProblem {
  readonly problem: Problem;
  readonly optimum: number | 'infeasible' | 'unbounded';
}

type Numbers = readonly number[];

export const vector = (...entries: Numbers): Float64Array => Float64Array.from(entries);

export function known(
  name: string,
  start: Numbers,
  optimum: KnownProblem['optimum'],
  rest: Omit<Problem, 'name' | 'start'>,
): KnownProblem {
  return { problem: { name, start: vector(...start), ...rest }, optimum };
}

export function smooth(
  value: (x: Float64Array) => number,
  gradient: (x: Float64Array) => Numbers,
): Objective {
  return { value, gradient: (x) => vector(...gradient(x)) };
}

export function mapping(
  values: (x: Float64Array) => Numbers,
  jacobian: (x: Float64Array) => readonly Numbers[],
): VectorFunction {
  return { values: (x) => vector(...values(x)), jacobian: (x) => fromRows(jacobian(x)) };
}

export function rule(
  kind: FunctionConstraint['kind'],
  ...part: Parameters<typeof mapping>
): FunctionConstraint {
  return { name: kind, kind, function: mapping(...part) };
}

/** Each row holds its coefficients, then its constant. */
export function rowsOf(kind: FunctionConstraint['kind'], rows: readonly Numbers[]): FunctionConstraint {
  return {
    name: kind,
    kind,
    function: affine(
      fromRows(rows.map((row) => row.slice(0, -1))),
      vector(...rows.map((row) => row[row.length - 1])),
    ),
  };
}

/** Every variable is at least `low`, and at most `high` if that is given. */
export function box(count: number, low: number, high?: number): FunctionConstraint {
  const axis = (i: number, sign: number): number[] => new Array<number>(count).fill(0).with(i, sign);
  const sides = Array.from({ length: count }, (_, i) => [
    [...axis(i, -1), low],
    ...(high === undefined ? [] : [[...axis(i, 1), -high]]),
  ]);
  return rowsOf('inequality', sides.flat());
}

export const powers =
  (count: number) =>
  (t: number): Numbers[] => [[...tabulate(count, (k) => t ** k)]];

/** The error Σ x[k] basis(t)[k] − target(t) on an interval. `basis` and `target` give a list for each component. */
export function approximationBand(
  from: number,
  to: number,
  basis: (t: number) => readonly Numbers[],
  target: (t: number) => Numbers,
): Band {
  const sizeAt = (x: Float64Array, t: number): number =>
    Math.hypot(...basis(t).map((row, i) => row.reduce((sum, entry, k) => sum + entry * x[k], -target(t)[i])));
  const nodes = linspace(from, to, 101);
  const spacing = nodes[1] - from;

  /** Ternary search, which is slow but needs nothing of the function. */
  function climb(x: Float64Array, node: number): number {
    let [low, high] = [Math.max(from, node - spacing), Math.min(to, node + spacing)];
    for (let round = 0; round < 32; round++) {
      const third = (high - low) / 3;
      if (sizeAt(x, low + third) < sizeAt(x, high - third)) low += third;
      else high -= third;
    }
    return sizeAt(x, low) > sizeAt(x, node) ? low : node;
  }
  return {
    components: target(from).length,
    linear: true,
    grid: linspace(from, to, 2 * basis(from)[0].length + 1),
    at: (points) =>
      affine(
        fromRows([...points].flatMap(basis)),
        Float64Array.from([...points].flatMap(target), (value) => -value),
      ),
    peaks(x): Peaks {
      const heights = nodes.map((t) => sizeAt(x, t));
      const points = nodes
        .filter((_, i) => !(heights[i] <= heights[i - 1]) && !(heights[i] < heights[i + 1]))
        .map((t) => climb(x, t));
      return { points, sizes: points.map((t) => sizeAt(x, t)) };
    },
  };
}
