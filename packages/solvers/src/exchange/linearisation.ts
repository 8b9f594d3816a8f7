// A problem's constraints and minimax objective around one point, as the bounds of a cone program in the step.
import {
  type Band,
  type Constraint,
  type Objective,
  type Problem,
  toleranceOf,
  type VectorFunction,
} from '@tapwright/core';
import {
  concatenate,
  gram,
  type Matrix,
  maxAbs,
  norm,
  scaled,
  stack,
  tabulate,
  type Work,
} from '@tapwright/kernels';
import type { Bound } from '../cone/program.ts';

/** Something that becomes a bound: a constraint other than an equality, or (with none) the minimax objective. */
export interface Source {
  readonly constraint?: Constraint;
  readonly band?: Band;
}

/** A source at one point. The bound's values are `scale` times those of `function`. */
export interface Term {
  readonly source: Source;
  readonly function: VectorFunction;
  readonly scale: number;
  readonly bound: Bound;
}

export function sourcesOf({ objective, constraints = [] }: Problem): Source[] {
  const sources: Source[] = constraints
    .filter(({ kind }) => kind !== 'equality')
    .map((constraint) => ({ constraint, band: constraint.kind === 'band' ? constraint.band : undefined }));
  return objective.band ? [{ band: objective.band }, ...sources] : sources;
}

/** All of a problem's equalities as one function. */
export function equalitiesOf({ constraints = [], start }: Problem): VectorFunction {
  const parts = constraints.flatMap((constraint) =>
    constraint.kind === 'equality' ? [constraint.function] : [],
  );
  return {
    linear: parts.every((part) => part.linear),
    values: (x) => concatenate(parts.map((part) => part.values(x))),
    jacobian: (x) =>
      stack(
        parts.map((part) => part.jacobian(x)),
        start.length,
      ),
  };
}

export function scaledMatrix(matrix: Matrix, factor: number): Matrix {
  return { ...matrix, data: scaled(matrix.data, factor) };
}

/** The length of each run of `size` values. */
export function sizesOf(values: Float64Array, size: number): Float64Array {
  return tabulate(values.length / size, (i) =>
    size === 1 ? Math.abs(values[i]) : norm(values.subarray(i * size, (i + 1) * size)),
  );
}

/** `points` are a band's working points, and `unit` the size of the objective that the program calls 1. */
export function linearise(source: Source, x: Float64Array, points: Float64Array, unit: number): Term {
  const { constraint, band } = source;
  const term = (
    part: VectorFunction,
    scale: number,
    form: (offsets: Float64Array) => Omit<Bound, 'rows' | 'offsets'>,
  ): Term => {
    const offsets = scaled(part.values(x), scale);
    return {
      source,
      function: part,
      scale,
      bound: { rows: scaledMatrix(part.jacobian(x), scale), offsets, ...form(offsets) },
    };
  };
  if (constraint?.kind === 'band') {
    return term(constraint.band.at(points), 1 / constraint.limit, () => ({
      size: constraint.band.components,
      radius: 1,
    }));
  }
  if (constraint?.kind === 'cone')
    return term(constraint.function, 1, (offsets) => ({ size: offsets.length }));
  if (constraint) return term(constraint.function, -1, () => ({ size: 1 }));
  const size = band!.components;
  return term(band!.at(points), 1 / unit, (offsets) => ({
    size,
    radius: 0,
    level: { cost: 1, start: maxAbs(sizesOf(offsets, size)) || 1 },
  }));
}

/** How far a bound's level must rise for these values to lie within it. */
export function excessOf({ size, radius }: Bound, values: Float64Array): number {
  if (radius !== undefined) return Math.max(0, maxAbs(sizesOf(values, size)) - radius);
  let largest = 0;
  for (let head = 0; head < values.length; head += size) {
    largest = Math.max(largest, (size > 1 ? norm(values.subarray(head + 1, head + size)) : 0) - values[head]);
  }
  return largest;
}

/** The objective is a size, so it has a natural scale. Any other may pass through zero on its way. */
export function isNorm({ band, residuals }: Objective): boolean {
  return band !== undefined || residuals !== undefined;
}

/** The objective's Hessian, or for residuals without one the Gauss–Newton matrix. */
export function* hessianOf(objective: Objective, x: Float64Array): Work<Matrix | undefined> {
  if (objective.band) return undefined;
  return (
    objective.hessian?.(x) ??
    (objective.residuals && scaledMatrix(yield* gram(objective.residuals.jacobian(x)), 2))
  );
}

/** How closely a cone program must be solved for the problem's own tolerances to hold. */
export function finestTolerance(sources: readonly Source[], tolerance: number): number {
  return (
    Math.min(tolerance, ...sources.map(({ constraint }) => (constraint ? toleranceOf(constraint) : 1))) / 10
  );
}
