// The compiled side of ../src/portable/memory.ts.

export type Index = i32;

export function get(address: Index): f64 {
  return load<f64>((<usize>address) << 3);
}

export function set(address: Index, value: f64): void {
  store<f64>((<usize>address) << 3, value);
}

export function toIndex(value: f64): Index {
  return <i32>value;
}

export function toNumber(value: Index): f64 {
  return <f64>value;
}

export function powerOfTwo(exponent: f64): f64 {
  return reinterpret<f64>((<i64>min<f64>(1023, max<f64>(-1022, exponent)) + 1023) << 52);
}

export function moveTransposed(first: Index, second: Index, left: Index, right: Index): void {
  const early: v128 = v128.load((<usize>first) << 3);
  const late: v128 = v128.load((<usize>second) << 3);
  v128.store((<usize>left) << 3, f64x2.shuffle(early, late, 0, 2));
  v128.store((<usize>right) << 3, f64x2.shuffle(early, late, 1, 3));
}
