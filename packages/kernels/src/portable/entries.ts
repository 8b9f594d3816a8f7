import { get, type Index, powerOfTwo, set, toNumber } from './memory.ts';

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

/** Turns each mantissa and exponent into a double, times 2^shift. */
export function applyExponents(mantissas: Index, exponents: Index, count: Index, shift: number): void {
  for (let i: Index = 0; i < count; i++)
    set(mantissas + i, get(mantissas + i) * powerOfTwo(get(exponents + i) + shift));
}

/** Turns each mantissa and exponent into its reciprocal times 2^least, and returns that least exponent. */
export function invertScaled(mantissas: Index, exponents: Index, count: Index): number {
  let least: number = Infinity;
  for (let i: Index = 0; i < count; i++) least = Math.min(least, get(exponents + i));
  for (let i: Index = 0; i < count; i++)
    set(mantissas + i, powerOfTwo(least - get(exponents + i)) / get(mantissas + i));
  return least;
}

/** Each value v becomes factor × |v − centre|. With `ofSize`, v is first its size, together with any `others`. */
export function deviate(
  values: Index,
  others: Index,
  count: Index,
  ofSize: Index,
  centre: number,
  factor: number,
): void {
  for (let i: Index = 0; i < count; i++) {
    let value: number = get(values + i);
    if (others >= 0) value = Math.sqrt(value * value + get(others + i) * get(others + i));
    else if (ofSize !== 0) value = Math.abs(value);
    set(values + i, factor * Math.abs(value - centre));
  }
}

export function multiplyEntries(target: Index, source: Index, count: Index): void {
  for (let i: Index = 0; i < count; i++) set(target + i, get(target + i) * get(source + i));
}

export function divideEntries(target: Index, source: Index, count: Index): void {
  for (let i: Index = 0; i < count; i++) set(target + i, get(target + i) / get(source + i));
}

/** Each value v becomes factor × (v − centre). */
export function shiftAndScale(values: Index, count: Index, centre: number, factor: number): void {
  for (let i: Index = 0; i < count; i++) set(values + i, factor * (get(values + i) - centre));
}

export function largestSize(values: Index, count: Index): number {
  let largest: number = 0;
  for (let i: Index = 0; i < count; i++) largest = Math.max(largest, Math.abs(get(values + i)));
  return largest;
}

export function fillRamp(values: Index, count: Index, first: number, step: number): void {
  for (let i: Index = 0; i < count; i++) set(values + i, first + step * toNumber(i));
}
