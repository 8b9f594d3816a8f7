import { get, type Index, set } from './memory.ts';

/** Copies a complex vector into bit-reversed order. The FFT's first pass needs no twiddles, so it rides along. */
export function firstPass(source: Index, target: Index, size: Index): void {
  const top: Index = size >> 1;
  let reversed: Index = 0;
  for (let at: Index = 0; at < size; at += 2) {
    for (let part: Index = 0; part <= size; part += size) {
      const even: number = get(source + part + reversed);
      const odd: number = get(source + part + reversed + top);
      set(target + part + at, even + odd);
      set(target + part + at + 1, even - odd);
    }
    let bit: Index = top >> 1;
    for (; (reversed & bit) !== 0; bit >>= 1) reversed ^= bit;
    reversed |= bit;
  }
}

/** Multiplies each complex entry by cosine − j sine. */
export function turn(real: Index, imaginary: Index, cosines: Index, sines: Index, count: Index): void {
  for (let i: Index = 0; i < count; i++) {
    const first: number = get(real + i);
    const second: number = get(imaginary + i);
    set(real + i, first * get(cosines + i) + second * get(sines + i));
    set(imaginary + i, second * get(cosines + i) - first * get(sines + i));
  }
}

/** Puts the even entries of a vector first, and the odd ones after. */
export function unzip(source: Index, target: Index, half: Index): void {
  for (let i: Index = 0; i < half; i++) {
    set(target + i, get(source + 2 * i));
    set(target + half + i, get(source + 2 * i + 1));
  }
}

/**
 * The first `count` bins of a real signal, from the transform of its even entries plus j times its odd ones. That
 * and the twiddles each have two parts of length `half`, one after the other.
 */
export function untangle(
  source: Index,
  twiddles: Index,
  half: Index,
  real: Index,
  imaginary: Index,
  count: Index,
): void {
  for (let bin: Index = 0; bin < count; bin++) {
    const own: Index = source + (bin & (half - 1));
    const mirror: Index = source + ((2 * half - bin) & (half - 1));
    const sign: number = bin < half ? 1 : -1;
    const cosine: number = sign * get(twiddles + (bin & (half - 1)));
    const sine: number = sign * get(twiddles + half + (bin & (half - 1)));
    const oddReal: number = get(own + half) + get(mirror + half);
    const oddImaginary: number = get(mirror) - get(own);
    set(real + bin, 0.5 * (get(own) + get(mirror) + oddReal * cosine + oddImaginary * sine));
    set(
      imaginary + bin,
      0.5 * (get(own + half) - get(mirror + half) + oddImaginary * cosine - oddReal * sine),
    );
  }
}
