// Σ_j c_j Π_{k≠j} (x − x_k) by the recurrence sum ← sum·d + c·product, product ← product·d, four points at a time.

// Sixteen factors cannot leave the range of a double, so the exponents are taken out that often.
const RUN: i32 = 16;

function exponentBits(sum: v128, product: v128): v128 {
  const larger: v128 = f64x2.pmax(f64x2.pmax(f64x2.abs(sum), f64x2.abs(product)), f64x2.splat(1e-300));
  return v128.and(larger, i64x2.splat(0x7ff0000000000000));
}

function inversePower(bits: v128): v128 {
  return i64x2.sub(i64x2.splat(0x7fe0000000000000), bits);
}

function storeExponents(target: usize, biased: v128, runs: i32): void {
  store<f64>(target, <f64>(i64x2.extract_lane(biased, 0) - 1023 * <i64>runs));
  store<f64>(target, <f64>(i64x2.extract_lane(biased, 1) - 1023 * <i64>runs), 8);
}

export function nodalSums(
  points: i32,
  count: i32,
  nodes: i32,
  coefficients: i32,
  size: i32,
  exponents: i32,
): void {
  const gap: usize = (<usize>(coefficients - nodes)) << 3;
  for (let i: i32 = 0; i < count; i += 4) {
    const at: usize = (<usize>(points + i)) << 3;
    const lowPoints: v128 = v128.load(at);
    const highPoints: v128 = v128.load(at, 16);
    let lowSum: v128 = f64x2.splat(0);
    let highSum: v128 = lowSum;
    let lowProduct: v128 = f64x2.splat(1);
    let highProduct: v128 = lowProduct;
    let lowExponent: v128 = i64x2.splat(0);
    let highExponent: v128 = lowExponent;
    for (let first: i32 = 0; first < size; first += RUN) {
      const end: usize = (<usize>(nodes + min(size, first + RUN))) << 3;
      for (let node: usize = (<usize>(nodes + first)) << 3; node < end; node += 8) {
        const place: v128 = v128.load64_splat(node);
        const coefficient: v128 = v128.load64_splat(node + gap);
        const low: v128 = f64x2.sub(lowPoints, place);
        const high: v128 = f64x2.sub(highPoints, place);
        lowSum = f64x2.add(f64x2.mul(lowSum, low), f64x2.mul(coefficient, lowProduct));
        highSum = f64x2.add(f64x2.mul(highSum, high), f64x2.mul(coefficient, highProduct));
        lowProduct = f64x2.mul(lowProduct, low);
        highProduct = f64x2.mul(highProduct, high);
      }
      const lowBits: v128 = exponentBits(lowSum, lowProduct);
      const highBits: v128 = exponentBits(highSum, highProduct);
      lowSum = f64x2.mul(lowSum, inversePower(lowBits));
      highSum = f64x2.mul(highSum, inversePower(highBits));
      lowProduct = f64x2.mul(lowProduct, inversePower(lowBits));
      highProduct = f64x2.mul(highProduct, inversePower(highBits));
      lowExponent = i64x2.add(lowExponent, i64x2.shr_u(lowBits, 52));
      highExponent = i64x2.add(highExponent, i64x2.shr_u(highBits, 52));
    }
    v128.store(at, lowSum);
    v128.store(at, highSum, 16);
    storeExponents((<usize>(exponents + i)) << 3, lowExponent, (size + RUN - 1) / RUN);
    storeExponents((<usize>(exponents + i + 2)) << 3, highExponent, (size + RUN - 1) / RUN);
  }
}
