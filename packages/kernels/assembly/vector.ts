export function dot(left: i32, right: i32, length: i32): f64 {
  let a: usize = (<usize>left) << 3;
  let b: usize = (<usize>right) << 3;
  let first: v128 = f64x2.splat(0);
  let second: v128 = first;
  for (; length >= 4; length -= 4, a += 32, b += 32) {
    first = f64x2.add(first, f64x2.mul(v128.load(a), v128.load(b)));
    second = f64x2.add(second, f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
  }
  first = f64x2.add(first, second);
  let sum: f64 = f64x2.extract_lane(first, 0) + f64x2.extract_lane(first, 1);
  for (; length > 0; length--, a += 8, b += 8) sum += load<f64>(a) * load<f64>(b);
  return sum;
}

export function addScaled(target: i32, factor: f64, source: i32, length: i32): void {
  let to: usize = (<usize>target) << 3;
  let from: usize = (<usize>source) << 3;
  const scale: v128 = f64x2.splat(factor);
  for (; length >= 4; length -= 4, to += 32, from += 32) {
    v128.store(to, f64x2.add(v128.load(to), f64x2.mul(scale, v128.load(from))));
    v128.store(to, f64x2.add(v128.load(to, 16), f64x2.mul(scale, v128.load(from, 16))), 16);
  }
  for (; length > 0; length--, to += 8, from += 8) store<f64>(to, load<f64>(to) + factor * load<f64>(from));
}

export function multiplyRows(matrix: i32, rows: i32, columns: i32, vector: i32, target: i32): void {
  for (let i: i32 = 0; i < rows; i++)
    store<f64>((<usize>(target + i)) << 3, dot(matrix + i * columns, vector, columns));
}

export function combineRows(matrix: i32, rows: i32, columns: i32, factors: i32, target: i32): void {
  for (let i: i32 = 0; i < rows; i++)
    addScaled(target, load<f64>((<usize>(factors + i)) << 3), matrix + i * columns, columns);
}
