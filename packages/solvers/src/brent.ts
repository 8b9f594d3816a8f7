import type { Problem, Solver, SolverSettings, Steps } from '@tapwright/core';
import { bracketNeed, resolutionOf } from './bracket.ts';
import { CONVERGED } from './descent.ts';

const GOLDEN = (3 - Math.sqrt(5)) / 2;

interface Probe {
  readonly x: number;
  readonly value: number;
}

/** From the first probe to the vertex of the parabola through all three. */
function toVertex(best: Probe, second: Probe, third: Probe): number {
  const near = (best.x - second.x) * (best.value - third.value);
  const far = (best.x - third.x) * (best.value - second.value);
  return ((best.x - second.x) * near - (best.x - third.x) * far) / (2 * (far - near));
}

function* steps(problem: Problem, { tolerance }: SolverSettings): Steps {
  const probe = (x: number): Probe => ({ x, value: problem.objective.value(Float64Array.of(x)) });
  const least = resolutionOf(problem, tolerance) / 4;
  let [low, high] = problem.bracket!;
  let best = probe(low + GOLDEN * (high - low));
  let [second, third, move, earlierMove] = [best, best, 0, 0];
  while (high - low > 4 * least) {
    const wider = best.x < (low + high) / 2 ? high - best.x : low - best.x;
    const vertex = toVertex(best, second, third);
    // A parabola is trusted only while it stays inside and its moves keep halving.
    const isTrusted =
      Math.abs(vertex) < Math.abs(earlierMove) / 2 &&
      best.x + vertex > low + least &&
      best.x + vertex < high - least;
    [earlierMove, move] = isTrusted ? [move, vertex] : [wider, GOLDEN * wider];
    const next = probe(best.x + (Math.abs(move) < least ? Math.sign(wider) * least : move));

    const isBest = next.value <= best.value;
    const [inner, outer] = isBest ? [next, best] : [best, next];
    if (outer.x < inner.x) low = outer.x;
    else high = outer.x;
    if (isBest) [best, second, third] = [next, best, second];
    else if (next.value <= second.value || second === best) [second, third] = [next, second];
    else if (next.value <= third.value || third === best || third === second) third = next;
    yield { point: Float64Array.of(best.x) };
  }
  return CONVERGED;
}

/** Parabolas guarded by golden sections: Brent, "Algorithms for Minimization without Derivatives" (1973), chapter 5. */
export const brent: Solver = {
  name: 'brent',
  summary: 'Parabolas and golden sections, for one variable in a bracket',
  needs: bracketNeed,
  steps,
};
