import { tabulate } from '@tapwright/kernels';

/** The coordinates of a vector along an orthonormal basis of the symmetric ones: the first half, ends first. */
export function fold(taps: Float64Array): Float64Array {
  const last = taps.length - 1;
  return tabulate(Math.ceil(taps.length / 2), (n) =>
    2 * n === last ? taps[n] : (taps[n] + taps[last - n]) * Math.SQRT1_2,
  );
}

/** The symmetric vector of this length with these coordinates. */
export function unfold(half: Float64Array, length: number): Float64Array {
  const last = length - 1;
  return tabulate(length, (n) => (2 * n === last ? half[n] : half[Math.min(n, last - n)] * Math.SQRT1_2));
}
