// A step that meets the strong Wolfe conditions: Nocedal and Wright, "Numerical Optimization" (2006), section 3.5.
import type { Objective } from '@tapwright/core';
import { addScaled, dot, type Work } from '@tapwright/kernels';

export interface Position {
  readonly x: Float64Array;
  readonly value: number;
  readonly gradient: Float64Array;
}

interface Probe {
  readonly length: number;
  readonly value: number;
  /** Known only where the value fell enough. */
  readonly slope?: number;
  readonly position?: Position;
}

const SUFFICIENT = 1e-4;
const FLATTENING = 0.9;
const MOST_PROBES = 60;

export function positionAt(objective: Objective, x: Float64Array): Position {
  return { x, value: objective.value(x), gradient: objective.gradient!(x) };
}

/** The least of the parabola with the first probe's value and slope and the second's value, kept off both ends. */
function between(low: Probe, high: Probe): number {
  const span = high.length - low.length;
  const share = (-low.slope! * span) / (2 * (high.value - low.value - low.slope! * span));
  return low.length + span * (share > 0.1 ? Math.min(share, 0.9) : 0.1);
}

/** Failing those conditions it returns the lowest point that it found, or `undefined` if none was lower. */
export function* wolfeSearch(
  objective: Objective,
  from: Position,
  direction: Float64Array,
): Work<Position | undefined> {
  const firstSlope = dot(from.gradient, direction);
  if (!(firstSlope < 0)) return undefined;
  let low: Probe = { length: 0, value: from.value, slope: firstSlope };
  let high: Probe | undefined;
  for (let probes = 0, length = 1; probes < MOST_PROBES && length !== low.length; probes++) {
    const x = addScaled(from.x.slice(), length, direction);
    const value = objective.value(x);
    if (!(value <= from.value + SUFFICIENT * length * firstSlope && value < low.value)) {
      high = { length, value };
    } else {
      const position = { x, value, gradient: objective.gradient!(x) };
      const slope = dot(position.gradient, direction);
      if (Math.abs(slope) <= -FLATTENING * firstSlope) return position;
      if (slope * ((high?.length ?? Infinity) - length) >= 0) high = low;
      low = { length, value, slope, position };
    }
    length = high ? between(low, high) : 4 * length;
    yield;
  }
  return low.position;
}
