import { leadingEigenvectors, type Matrix, tabulate, type Work } from '@tapwright/kernels';

/**
 * The `count` sequences whose energy is most concentrated below `edge` (in radians), as orthonormal rows. With
 * `symmetric`, only the even ones, folded. They come from a tridiagonal matrix with the same eigenvectors as the
 * band's Gram matrix, whose own eigenvalues crowd within round-off of each other: Slepian, "Prolate spheroidal
 * wave functions, Fourier analysis, and uncertainty V: the discrete case" (1978).
 */
export function slepianSequences(
  length: number,
  edge: number,
  count: number,
  symmetric: boolean,
): Work<Matrix> {
  const size = symmetric ? Math.ceil(length / 2) : length;
  const coupling = (n: number): number => ((n + 1) * (length - 1 - n)) / 2;
  const middle = tabulate(size, (n) => ((length - 1) / 2 - n) ** 2 * Math.cos(edge));
  const beside = tabulate(size - 1, coupling);
  if (symmetric && length % 2 === 0) middle[size - 1] += coupling(size - 1);
  else if (symmetric && size > 1) beside[size - 2] *= Math.SQRT2;
  return leadingEigenvectors({ middle, beside }, count);
}
