// Lagrange interpolation through 16 equally spaced samples. The products to the left and to the right of each
// node grow in the two lanes, so nothing is divided and a point on a node needs no special case.

export function interpolateUniform(
  samples: i32,
  length: i32,
  points: i32,
  count: i32,
  scale: f64,
  offset: f64,
  factors: i32,
  scratch: i32,
): void {
  const table: usize = (<usize>factors) << 3;
  const partial: usize = (<usize>scratch) << 3;
  for (let at: usize = (<usize>points) << 3, end: usize = at + ((<usize>count) << 3); at < end; at += 8) {
    const position: f64 = load<f64>(at) * scale + offset;
    const first: f64 = <f64>max(0, min(length - 16, <i32>position - 7));
    const source: usize = (<usize>(samples + <i32>first)) << 3;
    let distances: v128 = f64x2(position - first, position - first - 15);
    let products: v128 = f64x2.splat(1);
    for (let i: usize = 0; i < 128; i += 8) {
      v128.store64_lane(partial + i, products, 0);
      v128.store64_lane(partial + 248 - i, products, 1);
      products = f64x2.mul(products, distances);
      distances = f64x2.add(distances, f64x2(-1, 1));
    }
    let total: v128 = f64x2.splat(0);
    for (let i: usize = 0; i < 128; i += 16) {
      const weights: v128 = f64x2.mul(
        f64x2.mul(v128.load(partial + i), v128.load(partial + i, 128)),
        v128.load(table + i),
      );
      total = f64x2.add(total, f64x2.mul(weights, v128.load(source + i)));
    }
    store<f64>(at, f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1));
  }
}
