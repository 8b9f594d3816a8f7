import type { Solver } from '@tapwright/core';
import { interiorPoint } from './interior-point.ts';
import { sqp } from './sqp/sqp.ts';

export { interiorPoint, sqp };

/** Every built-in solver. */
export const solvers: readonly Solver[] = [interiorPoint, sqp];
