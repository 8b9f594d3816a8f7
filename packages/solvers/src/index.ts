import type { Solver } from '@tapwright/core';
import { interiorPoint } from './interior-point/interior-point.ts';
import { remez } from './remez/remez.ts';
import { sqp } from './sqp/sqp.ts';

export { interiorPoint, remez, sqp };

/** Every built-in solver. */
export const solvers: readonly Solver[] = [interiorPoint, remez, sqp];
