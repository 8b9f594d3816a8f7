// Continuation from a windowed lowpass to the limits. A jump straight to a tight limit ends in a poor local
// optimum, and where there are many, different paths end in different ones.
import { measureCosineBank } from '@tapwright/dsp';
import type { DesignContext } from '../../method.ts';
import type { Goal } from './problem.ts';
import type { PrototypeSpace } from './space.ts';
import { solveStage } from './stage.ts';
import { kaiserStart } from './start.ts';

/** Below this, a limit is reached from the exact design, which meets it, and not by more decades. */
const NEARLY_EXACT = 1e-6;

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

/** The powers of ten below `from` and well above `to`. */
function decades(from: number, to: number): number[] {
  return [1e-3, 1e-4, 1e-5, 1e-6].filter((limit) => limit < from / 2 && limit > 1.5 * to);
}

/** A least-squares prototype that is close to meeting the goal's limits. */
export async function followPath(
  context: DesignContext,
  space: PrototypeSpace,
  goal: Goal,
  index: number,
): Promise<Float64Array> {
  const { layout } = space;
  const { taper, depth, distortionFirst } = pathOf(index);
  let prototype = kaiserStart(layout, taper);
  const visit = async (distortion: number, aliasing?: number): Promise<void> => {
    ({ prototype } = await solveStage(
      context,
      space,
      { objective: 'least-squares', distortion, aliasing, maxGain: goal.maxGain },
      'passing',
      prototype,
    ));
  };

  const perfectFirst = goal.aliasing !== undefined && goal.aliasing < NEARLY_EXACT / 100;
  const distortion = goal.distortion < NEARLY_EXACT || perfectFirst ? 0 : goal.distortion;
  for (const limit of decades(1, Math.max(distortion, depth / 2))) await visit(limit);
  if (!perfectFirst || distortionFirst) await visit(distortion);
  if (perfectFirst) {
    await visit(0, 0);
  } else if (goal.aliasing !== undefined) {
    const { aliasing } = measureCosineBank(layout, prototype, layout.edge);
    for (const limit of decades(aliasing, goal.aliasing)) await visit(distortion, limit);
    if (aliasing > goal.aliasing) await visit(distortion, goal.aliasing);
  }
  return prototype;
}
