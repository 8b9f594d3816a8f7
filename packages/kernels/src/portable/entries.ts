import { get, type Index, powerOfTwo, set, toNumber } from './memory.ts';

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

export function totalSize(values: Index, count: Index): number {
  let total: number = 0;
  for (let i: Index = 0; i < count; i++) total += Math.abs(get(values + i));
  return total;
}

export function takeRootsOfSizes(values: Index, count: Index): void {
  for (let i: Index = 0; i < count; i++) set(values + i, Math.sqrt(Math.abs(get(values + i))));
}

/** Replaces each rising target with where the running total of the masses reaches it. `knots` bound the cells. */
export function placeByMass(targets: Index, count: Index, knots: Index, masses: Index, cells: Index): void {
  let cell: Index = 0;
  let before: number = 0;
  for (let at: Index = targets; at < targets + count; at++) {
    while (cell + 1 < cells && before + get(masses + cell) < get(at)) before += get(masses + cell++);
    const width: number = get(knots + cell + 1) - get(knots + cell);
    set(at, get(knots + cell) + (width * (get(at) - before)) / get(masses + cell));
  }
}
