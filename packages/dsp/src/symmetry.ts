/** Linear-phase taps read the same backwards (`even`), or the same but negated (`odd`). */
export type Symmetry = 'even' | 'odd';

/** How many of the taps are free. Odd symmetry makes a middle tap zero. */
export function freeTaps(length: number, symmetry: Symmetry): number {
  return symmetry === 'even' ? Math.ceil(length / 2) : Math.floor(length / 2);
}

/** A vector's coordinates along an orthonormal basis of those with this symmetry: the first half, ends first. */
export function fold(taps: Float64Array, symmetry: Symmetry = 'even'): Float64Array {
  const [last, sign] = [taps.length - 1, symmetry === 'even' ? 1 : -1];
  const half = taps.slice(0, freeTaps(taps.length, symmetry));
  for (let n = 0; 2 * n < last; n++) half[n] = (taps[n] + sign * taps[last - n]) * Math.SQRT1_2;
  return half;
}

/** The vector of this length and symmetry that has these coordinates. */
export function unfold(half: Float64Array, length: number, symmetry: Symmetry = 'even'): Float64Array {
  const [last, sign] = [length - 1, symmetry === 'even' ? 1 : -1];
  const taps = new Float64Array(length);
  taps.set(half);
  for (let n = 0; 2 * n < last; n++) taps[last - n] = sign * (taps[n] *= Math.SQRT1_2);
  return taps;
}

export function symmetryOf(taps: Float64Array): Symmetry | undefined {
  let [even, odd] = [true, true];
  for (let n = 0, partner = taps.length - 1; n <= partner; n++, partner--) {
    even &&= taps[n] === taps[partner];
    odd &&= taps[n] === -taps[partner];
  }
  return even ? 'even' : odd ? 'odd' : undefined;
}

/** Every amplitude of this length and symmetry is this factor times a polynomial in cos ω. It is exactly 0 at its zeros. */
export function fixedFactor(length: number, symmetry: Symmetry, frequency: number): number {
  const atZero = symmetry === 'odd' ? Math.sin(frequency / 2) : 1;
  return (length % 2 === 0) === (symmetry === 'even') ? atZero * Math.sin((Math.PI - frequency) / 2) : atZero;
}
