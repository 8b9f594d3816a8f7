// Constraint transcription, as Shen and Lim use it on masking filters. A minimax objective is the least δ with
// |e|² ≤ δ² all over the band. That constraint becomes a penalty, whose corner is rounded off within ε:
//
//     minimise over x and δ  δ² + γ × the mean of hinge(|e|² − δ²).
//
// γ rises until the answer meets the constraint, and then ε falls.
import { concatenate, maxAbs, multiplyTransposedVector, norm, scaledMatrix, sum } from '@tapwright/kernels';
import type { Band, Objective, Problem } from '../problem.ts';
import { type Reformulation, sizeNeed, solveInner, unused } from '../reformulation.ts';
import type { Solver, Steps } from '../solver.ts';
import { finerGrid, sizesOf, unconstrainedNeed, union } from '../structure.ts';
import { type Substitution, whiten } from './substitution.ts';

const FIRST = { smoothing: 0.1, penalty: 10 };
const LAST = { smoothing: 1e-4, penalty: 1e8 };
/** Each round samples the band at the peaks that the rounds before it left, so small changes do best. */
const CHANGE = Math.sqrt(10);
const INNER_ITERATIONS = 300;

interface Transcript {
  readonly points: Float64Array;
  /** The error that counts as 1. */
  readonly unit: number;
  readonly smoothing: number;
  readonly penalty: number;
}

/** Over the frame's variables, and δ last. */
export function penalised(
  band: Band,
  frame: Pick<Substitution, 'point' | 'gradient'>,
  { points, unit, smoothing, penalty }: Transcript,
): Objective {
  const { components } = band;
  const part = band.at(points);
  const price = penalty / points.length;
  const excesses = (errors: Float64Array, level: number): Float64Array =>
    sizesOf(errors, components).map((size) => (size / unit) ** 2 - level ** 2);
  const hinge = (excess: number): number =>
    excess > smoothing ? excess : Math.max(0, excess + smoothing) ** 2 / (4 * smoothing);
  const slope = (excess: number): number => Math.min(1, Math.max(0, (excess + smoothing) / (2 * smoothing)));
  return {
    value(u): number {
      const level = u[u.length - 1];
      return level ** 2 + price * sum(excesses(part.values(frame.point(u)), level).map(hinge));
    },
    gradient(u): Float64Array {
      const [x, level] = [frame.point(u), u[u.length - 1]];
      const errors = part.values(x);
      const slopes = excesses(errors, level).map(slope);
      const slopeAt = (k: number): number => slopes[Math.floor(k / components)];
      const weights = errors
        .map((error, k) => (2 * price * slopeAt(k) * error) / unit ** 2)
        .filter((_, k) => slopeAt(k) > 0);
      const rows = band.at(points.filter((_, i) => slopes[i] > 0)).jacobian(x);
      return concatenate([
        frame.gradient(multiplyTransposedVector(rows, weights)),
        [2 * level * (1 - price * sum(slopes))],
      ]);
    },
  };
}

function* steps({ name, start, objective }: Problem, inner: Solver): Steps {
  const band = objective.band!;
  const grid = finerGrid(band, 4);
  let [x, { smoothing, penalty }] = [start, FIRST];
  let peaks: Float64Array[] = [];
  while (smoothing >= LAST.smoothing && penalty <= LAST.penalty) {
    const unit = objective.value(x);
    if (unit === 0) return { stop: 'converged', optimality: 'global' };
    peaks = [band.peaks(x).points, ...peaks.slice(0, 2)];
    const points = union(grid, ...peaks);
    const rows = scaledMatrix(band.at(band.grid).jacobian(x), 1 / (unit * Math.sqrt(band.grid.length)));
    const frame = yield* whiten(x, rows, 10 / (norm(x) || 1));
    const posed = {
      name,
      start: new Float64Array(frame.size + 1).with(-1, 1),
      objective: penalised(band, frame, { points, unit, smoothing, penalty }),
    };
    const { point } = yield* solveInner(posed, inner, 1e-7, INNER_ITERATIONS);
    x = frame.point(point);
    yield { point: x };
    const highest = maxAbs(sizesOf(band.at(points).values(x), band.components)) / unit;
    if (highest ** 2 > point[frame.size] ** 2 + smoothing) penalty *= CHANGE;
    else smoothing /= CHANGE;
  }
  return { stop: 'stalled', message: 'A smoothed penalty only approaches the minimax optimum.' };
}

export const transcription: Reformulation = {
  name: 'constraint-transcription',
  needs(problem) {
    const { band } = problem.objective;
    // On a linear error the power norms are convex and do better.
    return band?.intervals && !band.linear
      ? (unconstrainedNeed(problem) ?? sizeNeed(problem))
      : 'the minimax of a nonlinear error on known intervals';
  },
  sketch: ({ name, start }) => ({
    name,
    start: new Float64Array(start.length + 1),
    objective: { value: unused, gradient: unused },
  }),
  steps,
};
