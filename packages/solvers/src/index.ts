import type { Solver } from '@tapwright/core';
import * as registered from './registry.ts';

export * from './registry.ts';
export { baselineLbfgs } from './baseline-lbfgs.ts';
export { type ReweightingOptions, reweightingWith } from './reweighting.ts';

/** Every built-in solver, by name. */
export const solvers: readonly Solver[] = Object.values(registered).sort((a, b) =>
  a.name < b.name ? -1 : 1,
);
