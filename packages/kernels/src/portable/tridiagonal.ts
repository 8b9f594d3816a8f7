import { get, type Index, set } from './memory.ts';

/**
 * Writes the pivots of T − shift·I from one end (`step` is 1) or the other (−1), and counts the positive ones: the
 * eigenvalues above the shift. `beside` joins each row to the next.
 */
export function pivotsOf(
  middle: Index,
  beside: Index,
  size: Index,
  shift: number,
  floor: number,
  step: Index,
  pivots: Index,
): Index {
  let above: Index = 0;
  let pivot: number = 1;
  for (let n: Index = 0, i: Index = step > 0 ? 0 : size - 1; n < size; n++, i += step) {
    const link: number = n > 0 ? get(beside + (step > 0 ? i - 1 : i)) : 0;
    pivot = get(middle + i) - shift - (link * link) / pivot;
    if (Math.abs(pivot) < floor) pivot = -floor;
    if (pivot > 0) above++;
    set(pivots + i, pivot);
  }
  return above;
}

/** The eigenvector, at any scale, from the pivots at its eigenvalue: those from the top, then those from the bottom. */
export function twistedVector(
  middle: Index,
  beside: Index,
  size: Index,
  shift: number,
  pivots: Index,
  vector: Index,
): void {
  let twist: Index = 0;
  let least: number = Infinity;
  for (let i: Index = 0; i < size; i++) {
    const misfit: number = Math.abs(get(pivots + i) + get(pivots + size + i) - (get(middle + i) - shift));
    if (misfit >= least) continue;
    least = misfit;
    twist = i;
  }
  set(vector + twist, 1);
  for (let i: Index = twist - 1; i >= 0; i--)
    set(vector + i, (-get(beside + i) / get(pivots + i)) * get(vector + i + 1));
  for (let i: Index = twist + 1; i < size; i++)
    set(vector + i, (-get(beside + i - 1) / get(pivots + size + i)) * get(vector + i - 1));
}
