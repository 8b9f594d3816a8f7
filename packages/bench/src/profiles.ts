/** For each case, what each contender spent to solve it. One that did not is absent, or has `Infinity`. */
export type Costs = readonly Readonly<Record<string, number>>[];

/** A staircase: from `at[i]` on, the contender has solved `share[i]` of the cases. */
export interface Profile {
  readonly contender: string;
  readonly at: readonly number[];
  readonly share: readonly number[];
}

function distribution(cases: Costs, scaleOf: (index: number) => number): Profile[] {
  return [...new Set(cases.flatMap(Object.keys))].map((contender) => {
    const values = cases
      .map((costs, i) => (Object.hasOwn(costs, contender) ? costs[contender] / scaleOf(i) : NaN))
      .filter(Number.isFinite)
      .sort((a, b) => a - b);
    const at = [...new Set(values)];
    return { contender, at, share: at.map((value) => (values.lastIndexOf(value) + 1) / cases.length) };
  });
}

/**
 * The share of cases solved within a factor of the least cost: Dolan and Moré, "Benchmarking optimization software with
 * performance profiles" (2002). Costs must be above 0.
 */
export function performanceProfiles(cases: Costs): Profile[] {
  return distribution(cases, (i) => Math.min(...Object.values(cases[i])));
}

/**
 * The share of cases solved within a budget of simplex gradients, each of one more evaluation than the case has
 * variables: Moré and Wild, "Benchmarking derivative-free optimization algorithms" (2009).
 */
export function dataProfiles(evaluations: Costs, variables: readonly number[]): Profile[] {
  return distribution(evaluations, (i) => variables[i] + 1);
}
