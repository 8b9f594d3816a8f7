// Interpolation through 16 equally spaced samples, by the second barycentric formula. It is stable between the
// middle nodes, where every point falls.

export function interpolateUniform(
  samples: i32,
  length: i32,
  points: i32,
  count: i32,
  scale: f64,
  offset: f64,
  factors: i32,
): void {
  const table: usize = (<usize>factors) << 3;
  for (let at: usize = (<usize>points) << 3, end: usize = at + ((<usize>count) << 3); at < end; at += 8) {
    const position: f64 = load<f64>(at) * scale + offset;
    const below: i32 = max(0, min(length - 1, <i32>position));
    if (<f64>below === position) {
      store<f64>(at, load<f64>((<usize>(samples + below)) << 3));
      continue;
    }
    const first: i32 = max(0, min(length - 16, below - 7));
    const source: usize = (<usize>(samples + first)) << 3;
    let distances: v128 = f64x2.sub(f64x2.splat(position - <f64>first), f64x2(0, 1));
    let above: v128 = f64x2.splat(0);
    let under: v128 = above;
    for (let i: usize = 0; i < 128; i += 16) {
      const weights: v128 = f64x2.div(v128.load(table + i), distances);
      above = f64x2.add(above, f64x2.mul(weights, v128.load(source + i)));
      under = f64x2.add(under, weights);
      distances = f64x2.sub(distances, f64x2(2, 2));
    }
    store<f64>(
      at,
      (f64x2.extract_lane(above, 0) + f64x2.extract_lane(above, 1)) /
        (f64x2.extract_lane(under, 0) + f64x2.extract_lane(under, 1)),
    );
  }
}
