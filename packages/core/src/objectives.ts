import {
  addScaled,
  diagonal,
  dot,
  finish,
  gram,
  type Matrix,
  maxAbs,
  multiplyTransposedVector,
  multiplyVector,
  norm,
  scaled,
  scaledMatrix,
} from '@tapwright/kernels';
import type { Band, Objective, VectorFunction } from './problem.ts';

/** x ↦ A x + b. */
export function affine(rows: Matrix, offsets: Float64Array = new Float64Array(rows.rows)): VectorFunction {
  if (offsets.length !== rows.rows)
    throw new RangeError(`${rows.rows} rows came with ${offsets.length} offsets.`);
  return {
    linear: true,
    values: (x) => addScaled(multiplyVector(rows, x), 1, offsets),
    jacobian: () => rows,
  };
}

/** cᵀx. */
export function linear(costs: Float64Array): Objective {
  return { quadratic: true, value: (x) => dot(costs, x), gradient: () => costs.slice() };
}

/** ½ xᵀHx + cᵀx, for positive semidefinite H. */
export function quadratic(hessian: Matrix, costs: Float64Array): Objective {
  return {
    quadratic: true,
    value: (x) => dot(x, multiplyVector(hessian, x)) / 2 + dot(costs, x),
    gradient: (x) => addScaled(multiplyVector(hessian, x), 1, costs),
    hessian: () => hessian,
  };
}

/** The sum of the squared residuals. It has a `hessian` where that is known exactly. */
export function leastSquares(residuals: VectorFunction): Objective {
  const hessian = (x: Float64Array): Matrix => {
    const half = finish(gram(residuals.jacobian(x)));
    if (residuals.curvature) addScaled(half.data, 1, residuals.curvature(x, residuals.values(x)).data);
    return scaledMatrix(half, 2);
  };
  return {
    residuals,
    quadratic: residuals.linear,
    value(x): number {
      const values = residuals.values(x);
      return dot(values, values);
    },
    gradient: (x) => scaled(multiplyTransposedVector(residuals.jacobian(x), residuals.values(x)), 2),
    hessian: residuals.linear || residuals.curvature ? hessian : undefined,
  };
}

/** The largest size of an error over its band. Its gradient is that of the highest peak. */
export function minimax(band: Band): Objective {
  return {
    band,
    value: (x) => maxAbs(band.peaks(x).sizes),
    gradient(x): Float64Array {
      const { points, sizes } = band.peaks(x);
      const size = maxAbs(sizes);
      if (!(size > 0)) return new Float64Array(x.length);
      const highest = band.at(Float64Array.of(points[sizes.indexOf(size)]));
      return multiplyTransposedVector(highest.jacobian(x), scaled(highest.values(x), 1 / size));
    },
  };
}

/** ‖Ax‖²/‖x‖². */
export function rayleigh(root: Matrix): Objective {
  const value = (x: Float64Array): number => norm(multiplyVector(root, x)) ** 2 / dot(x, x);
  return {
    rayleigh: root,
    value,
    gradient: (x) =>
      scaled(addScaled(multiplyTransposedVector(root, multiplyVector(root, x)), -value(x), x), 2 / dot(x, x)),
  };
}

/** ‖x − target‖². */
export function distanceFrom(target: Float64Array): Objective {
  const offset = (x: Float64Array): Float64Array => addScaled(x.slice(), -1, target);
  return {
    ...leastSquares({ linear: true, values: offset, jacobian: () => diagonal(target.map(() => 1)) }),
    target,
  };
}

/** For a problem that asks only for a feasible point. */
export const feasibility: Objective = {
  constant: true,
  quadratic: true,
  value: () => 0,
  gradient: (x) => new Float64Array(x.length),
};
