import { addScaled, diagonal, dot, type Matrix, multiplyVector, rowOf } from '@tapwright/kernels';

/** The BFGS estimate of a Hessian, kept positive definite by the damping of Powell (1978). */
export class SecantHessian {
  matrix?: Matrix;

  /** `change` is how the gradient changed over `step`. */
  update(step: Float64Array, change: Float64Array): void {
    const measured = dot(step, change);
    if (!this.matrix && !(measured > 0)) return;
    const matrix = (this.matrix ??= diagonal(new Float64Array(step.length).fill(measured / dot(step, step))));
    const expected = multiplyVector(matrix, step);
    const modelled = dot(step, expected);
    if (!(modelled > 0)) return;
    const trust = measured >= 0.2 * modelled ? 1 : (0.8 * modelled) / (modelled - measured);
    const blend = expected.map((entry, i) => trust * change[i] + (1 - trust) * entry);
    const blended = dot(step, blend);
    for (let i = 0; i < step.length; i++) {
      addScaled(addScaled(rowOf(matrix, i), blend[i] / blended, blend), -expected[i] / modelled, expected);
    }
  }
}
