import { maxAbs, sum } from '@tapwright/kernels';
import type { PreparedSolution } from '../cone/prepared-program.ts';
import type { Parts, Sample } from './sample.ts';

export type Standing = Pick<Sample, 'objective' | 'violations' | 'equalities'>;

/** A weight must exceed its multipliers for every step to lead downhill; much more would block good steps. */
const SAFETY = 1.5;

/**
 * The exact penalty function: the objective plus each constraint's largest violation times a weight. The
 * weights follow the multipliers by the rule of Powell, "A fast algorithm for nonlinearly constrained
 * optimization calculations" (1978).
 */
export class Merit {
  readonly #parts: Parts;
  #weights: number[];
  #equalityWeight: number = 0;

  constructor(parts: Parts) {
    this.#parts = parts;
    this.#weights = parts.sources.map(() => 0);
  }

  of({ objective, violations, equalities }: Standing): number {
    const imbalance = Math.max(0, maxAbs(equalities) - this.#parts.equalityTolerance / 2);
    return violations.reduce(
      (total, violation, i) => total + this.#weights[i] * violation,
      objective + this.#equalityWeight * imbalance,
    );
  }

  /** `ceiling` is the subproblem's own price of a violation, above which its step might not lead downhill. */
  follow({ bounds, equalityMultipliers }: PreparedSolution, unit: number, ceiling: number): void {
    const next = (weight: number, multipliers: Float64Array): number => {
      const least = SAFETY * unit * sum(multipliers.map(Math.abs));
      return Math.max(least, Math.sqrt(least * weight));
    };
    this.#weights = this.#weights.map((weight, i) =>
      Math.min(ceiling * unit, next(weight, bounds[i].multipliers)),
    );
    this.#equalityWeight = next(this.#equalityWeight, equalityMultipliers);
  }
}
