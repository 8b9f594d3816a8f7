// Changes of variables that make a cone program smaller or better conditioned.
import {
  addScaled,
  cholesky,
  copyOf,
  diagonal,
  divideByUpper,
  dot,
  columnsToBasis,
  fromBasis,
  type Matrix,
  maxAbs,
  multiplyVector,
  qrOfRows,
  resized,
  rowOf,
  rowsToBasis,
  scaleColumns,
  scaled,
  scaleRows,
  solveUpper,
  solveUpperTransposed,
  stack,
  submatrix,
  tabulate,
  toBasis,
  type Work,
} from '@tapwright/kernels';

/** The matrices of a cone program: what stays when only its gradient and offsets change. */
export interface Shape {
  readonly variables: number;
  readonly hessian?: Matrix;
  readonly rows: readonly Matrix[];
}

export interface Substitution {
  readonly shape: Shape;
  /** For one gradient: the new gradient, what the objective gains, and the way back. */
  apply(gradient: Float64Array): {
    gradient: Float64Array;
    constant: number;
    lift(reduced: Float64Array): Float64Array;
  };
}

export interface Elimination extends Substitution {
  /** The shortest x, in the scaled variables, with equalities·x + offsets = 0. */
  restore(offsets: Float64Array): Float64Array;
  /** The multipliers whose combination of the equalities best cancels this gradient. */
  multipliers(gradient: Float64Array): Float64Array;
}

/** Factors that give each variable unit curvature, or where it has none a column of unit size. */
function balancingScales({ variables, hessian, rows }: Shape, equalities: Matrix): Float64Array {
  const squares = new Float64Array(variables);
  for (const matrix of hessian ? [] : [...rows, equalities]) {
    for (let i = 0; i < matrix.rows; i++) {
      const row = rowOf(matrix, i);
      for (let j = 0; j < variables; j++) squares[j] += row[j] * row[j];
    }
  }
  return tabulate(
    variables,
    (j) => 1 / Math.sqrt(Math.abs(hessian?.data[j * (variables + 1)] ?? squares[j]) || 1),
  );
}

/**
 * Moves to the null space of the equalities, which may be redundant. Scaling comes first: curvatures can span
 * twenty decades, and a rotation would bury the small ones in the round-off of the large.
 */
export function* eliminate(shape: Shape, equalities: Matrix): Work<Elimination> {
  const scales = balancingScales(shape, equalities);
  const rescale = (vector: Float64Array): Float64Array => vector.map((entry, j) => entry * scales[j]);
  const { basis, upper, independent } = yield* qrOfRows(scaleColumns(copyOf(equalities), scales), 1e-11);
  const [rank, variables] = [upper.rows, shape.variables - upper.rows];

  /** Its rows in the scaled and turned variables. */
  function* turn(matrix: Matrix): Work<Matrix> {
    const copy = scaleColumns(copyOf(matrix), scales);
    yield;
    return yield* rowsToBasis(basis, copy);
  }
  const rows: Matrix[] = [];
  for (const matrix of shape.rows) rows.push(submatrix(yield* turn(matrix), 0, rank, matrix.rows, variables));
  const turned =
    shape.hessian && (yield* columnsToBasis(basis, scaleRows(yield* turn(shape.hessian), scales)));
  const lift = (reduced: Float64Array): Float64Array => {
    const padded = new Float64Array(shape.variables);
    padded.set(reduced, rank);
    return rescale(fromBasis(basis, padded));
  };
  return {
    shape: { variables, rows, hessian: turned && submatrix(turned, rank, rank, variables, variables) },
    apply: (gradient) => ({ gradient: toBasis(basis, rescale(gradient)).slice(rank), constant: 0, lift }),
    restore(offsets): Float64Array {
      const along = solveUpperTransposed(
        upper,
        tabulate(rank, (i) => -offsets[independent[i]]),
      );
      return rescale(fromBasis(basis, resized(along, shape.variables)));
    },
    multipliers(gradient): Float64Array {
      const result = new Float64Array(equalities.rows);
      solveUpper(upper, toBasis(basis, rescale(gradient))).forEach(
        (entry, i) => (result[independent[i]] = -entry),
      );
      return result;
    },
  };
}

/** The Cholesky factor of the Hessian, if it is positive definite. */
export function* hessianRoot({ hessian }: Shape): Work<Matrix | undefined> {
  const upper = hessian && copyOf(hessian);
  return upper && (yield* cholesky(upper)) ? upper : undefined;
}

/**
 * For fewer rows than variables. Once the Hessian is the identity, only the span of the rows needs iterating
 * on; in every other direction the minimum is known.
 */
export function* compress(shape: Shape, root: Matrix): Work<Substitution> {
  const { basis, coordinates } = yield* qrOfRows(
    yield* divideByUpper(stack(shape.rows, shape.variables), root),
  );
  const variables = coordinates.columns;
  let first = 0;
  const rows = shape.rows.map((matrix) =>
    submatrix(coordinates, (first += matrix.rows) - matrix.rows, 0, matrix.rows, variables),
  );
  return {
    shape: { variables, rows, hessian: diagonal(new Float64Array(variables).fill(1)) },
    apply(gradient): ReturnType<Substitution['apply']> {
      const turned = toBasis(basis, solveUpperTransposed(root, gradient));
      const free = turned.subarray(variables);
      const lift = (reduced: Float64Array): Float64Array => {
        const whole = scaled(turned, -1);
        whole.set(reduced);
        return solveUpper(root, fromBasis(basis, whole));
      };
      return { gradient: turned.slice(0, variables), constant: -dot(free, free) / 2, lift };
    },
  };
}

/** Whether a step from `origin` meets equalities·step + offsets = 0 but for round-off. */
export function satisfies(
  equalities: Matrix,
  offsets: Float64Array,
  step: Float64Array,
  origin: Float64Array,
): boolean {
  const misses = addScaled(multiplyVector(equalities, step), 1, offsets);
  return misses.every(
    (miss, i) =>
      Math.abs(miss) <=
      1e-9 * (Math.abs(offsets[i]) + maxAbs(rowOf(equalities, i)) * (maxAbs(step) + maxAbs(origin))),
  );
}
