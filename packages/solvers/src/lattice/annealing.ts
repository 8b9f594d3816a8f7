// A walk over whole-number points. It lowers a sum of high powers of the errors, which unlike their peak feels
// every step, and now and then takes a step up.
import type { IntegerRange } from '@tapwright/core';
import { addScaled, type Matrix, maxAbs, multiply, rowOf, type Work } from '@tapwright/kernels';
import type { Sample } from './sample.ts';

export interface Schedule {
  readonly sweeps: number;
  /** The errors are squared this many times: the objective's, and the limits'. */
  readonly squarings: readonly [objective: number, limits: number];
  /** The share by which the cost may typically rise at first. It falls to nothing. */
  readonly heat: number;
  /** The weight of the limits' errors. */
  readonly penalty: number;
}

/** Σ (errors + sign × change)^(2^squarings) over a range of rows. It gives up once it is past `most`. */
function powerSum(
  errors: Float64Array,
  change: Float64Array,
  sign: number,
  from: number,
  to: number,
  squarings: number,
  most: number,
): number {
  let total = 0;
  for (let i = from; i < to && total <= most; i++) {
    let power = errors[i] + sign * change[i];
    for (let k = 0; k < squarings; k++) power *= power;
    total += power;
  }
  return total;
}

/** The best point that it passes, by the sampled errors: first the least violation, and then the least objective. */
export function* anneal(
  { x: start, rows, offsets, split }: Sample,
  steps: Matrix,
  { least, most }: IntegerRange,
  { sweeps, squarings, heat, penalty }: Schedule,
  random: () => number,
): Work<Float64Array> {
  const changes = yield* multiply(steps, rows, { transposeRight: true });
  const [x, errors] = [start.slice(), offsets.slice()];
  function costOf(change: Float64Array, sign: number, ceiling: number): number {
    const limits =
      penalty * powerSum(errors, change, sign, split, errors.length, squarings[1], ceiling / penalty);
    return limits + powerSum(errors, change, sign, 0, split, squarings[0], ceiling - limits);
  }
  const standing = (): [number, number] => [
    Math.max(1, maxAbs(errors.subarray(split))),
    squarings[0] === 1
      ? powerSum(errors, errors, 0, 0, split, 1, Infinity)
      : maxAbs(errors.subarray(0, split)),
  ];

  let [cost, best, record] = [costOf(errors, 0, Infinity), start, standing()];
  for (let sweep = 1; sweep <= sweeps; sweep++) {
    const warmth = heat * Math.max(0, 1 - (1.25 * sweep) / sweeps);
    let moved = false;
    for (let move = 0; move < 2 * steps.rows; move++) {
      const [k, sign] = [move >> 1, move % 2 === 0 ? 1 : -1];
      const ceiling = cost * Math.exp(-warmth * Math.log(random()));
      const next = costOf(rowOf(changes, k), sign, ceiling);
      const step = rowOf(steps, k);
      if (
        !(next < ceiling) ||
        x.some((value, i) => value + sign * step[i] < least || value + sign * step[i] > most)
      )
        continue;
      addScaled(x, sign, step);
      addScaled(errors, sign, rowOf(changes, k));
      [cost, moved] = [next, true];
      const now = standing();
      if (now[0] < record[0] || (now[0] === record[0] && now[1] < record[1]))
        [best, record] = [x.slice(), now];
      if (move % 64 === 0) yield;
    }
    if (!moved && warmth === 0) break;
    yield;
  }
  return best;
}
