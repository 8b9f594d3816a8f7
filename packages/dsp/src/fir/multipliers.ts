import { symmetryOf } from '../symmetry.ts';

function isPowerOfTwo(size: number): boolean {
  return 2 ** Math.round(Math.log2(size)) === size;
}

/** The coefficients that need a multiplier. A symmetric pair shares one, and zeros and powers of two need none. */
export function countMultipliers(taps: Float64Array): number {
  const distinct = symmetryOf(taps) ? taps.subarray(0, Math.ceil(taps.length / 2)) : taps;
  // A power of two survives rounding to single precision, which is the quicker test.
  return distinct.filter((tap) => tap !== 0 && !(Math.fround(tap) === tap && isPowerOfTwo(Math.abs(tap)))).length;
}
