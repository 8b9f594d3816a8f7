// Continuation from a windowed lowpass to the limits. A jump straight to a tight limit ends in a poor local
// optimum, and where there are many, different paths end in different ones.
import { measureCosineBank } from '@tapwright/dsp';
import type { DesignContext } from '../../method.ts';
import type { Goal } from './problem.ts';
import type { PrototypeSpace } from './space.ts';
import { type Candidate, solveStage } from './stage.ts';
import { kaiserStart } from './start.ts';

// A thin, curved feasible set allows only tiny steps, where equalities allow long ones. So distortion below the
// first of these, or aliasing that must fall by more than the second, is reached from the exact design.
const NEARLY_EXACT = 1e-6;
const FAR_ALIASING = 3000;

interface Path {
  readonly taper: number;
  /** The tightest distortion that it visits before it jumps to the limits. */
  readonly depth: number;
  /** It removes all distortion before it turns to aliasing. */
  readonly distortionFirst: boolean;
}

/** Path 0 is the careful one. The others spread evenly over the choices, by Weyl's sequences. */
function pathOf(index: number): Path {
  if (index === 0) return { taper: 1, depth: NEARLY_EXACT, distortionFirst: true };
  const [first, second, third] = [2, 3, 5].map((prime) => (index * Math.sqrt(prime)) % 1);
  return {
    taper: 0.4 + 1.1 * first,
    depth: 10 ** -(2 + Math.floor(4 * second)),
    distortionFirst: third < 0.4,
  };
}

/** The powers of ten well below `from` and well above `to`. */
function decades(from: number, to: number): number[] {
  return Array.from({ length: 9 }, (_, i) => 10 ** -(i + 3)).filter(
    (limit) => limit < from / 2 && limit > 1.5 * to,
  );
}

export interface PathEnd extends Candidate {
  /** The function values that the whole path asked for. */
  readonly work: number;
}

/** A least-squares prototype that meets the goal's limits, or is close to. */
export async function followPath(
  context: DesignContext,
  space: PrototypeSpace,
  goal: Goal,
  index: number,
): Promise<PathEnd> {
  const { layout } = space;
  const { taper, depth, distortionFirst } = pathOf(index);
  let end: PathEnd | undefined;
  const visit = async (distortion: number, aliasing?: number): Promise<PathEnd> => {
    const stage: Goal = { objective: 'least-squares', distortion, aliasing, maxGain: goal.maxGain };
    const reached = await solveStage(
      context,
      space,
      stage,
      'passing',
      end?.prototype ?? kaiserStart(layout, taper),
    );
    return (end = { ...reached, work: (end?.work ?? 0) + reached.result.evaluations.values });
  };

  const distortion = goal.distortion < NEARLY_EXACT || goal.aliasing === 0 ? 0 : goal.distortion;
  for (const limit of decades(1, Math.max(distortion, depth / 2))) await visit(limit);
  if (goal.aliasing === 0 && !distortionFirst) return visit(0, 0);
  const loose = await visit(distortion);
  if (goal.aliasing === undefined) return loose;

  const { aliasing } = measureCosineBank(layout, loose.prototype, layout.edge);
  if (aliasing <= goal.aliasing) return loose;
  if (aliasing > FAR_ALIASING * goal.aliasing) return visit(0, 0);
  for (const limit of decades(aliasing, goal.aliasing)) await visit(distortion, limit);
  return visit(distortion, goal.aliasing);
}
