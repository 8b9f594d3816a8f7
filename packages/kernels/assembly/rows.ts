// Weighted sums of rows. The lanes hold successive columns, so each column is rounded alike wherever it falls.

const BUTTERFLY: usize = 1;

// A complex value is two vectors, so each product takes two calls.
function realPart(real: v128, imaginary: v128, factor: usize): v128 {
  return f64x2.sub(
    f64x2.mul(real, v128.load64_splat(factor)),
    f64x2.mul(imaginary, v128.load64_splat(factor, 8)),
  );
}

function imaginaryPart(real: v128, imaginary: v128, factor: usize): v128 {
  return f64x2.add(
    f64x2.mul(real, v128.load64_splat(factor, 8)),
    f64x2.mul(imaginary, v128.load64_splat(factor)),
  );
}

function storeProduct(rows: usize, column: usize, real: v128, imaginary: v128, factor: usize): void {
  const first: v128 = realPart(real, imaginary, factor);
  const second: v128 = imaginaryPart(real, imaginary, factor);
  v128.store(load<usize>(rows) + column, first);
  v128.store(load<usize>(rows, 4) + column, second);
}

function runButterfly(rows: usize, factors: usize, column: usize, end: usize): void {
  for (; column < end; column += 16) {
    let x: v128 = v128.load(load<usize>(rows) + column);
    let y: v128 = v128.load(load<usize>(rows, 4) + column);
    const real0: v128 = realPart(x, y, factors);
    const imaginary0: v128 = imaginaryPart(x, y, factors);
    x = v128.load(load<usize>(rows, 16) + column);
    y = v128.load(load<usize>(rows, 20) + column);
    const real2: v128 = realPart(x, y, factors + 32);
    const imaginary2: v128 = imaginaryPart(x, y, factors + 32);
    const realSum: v128 = f64x2.add(real0, real2);
    const imaginarySum: v128 = f64x2.add(imaginary0, imaginary2);
    // V8 puts arithmetic off until a store needs it, and would spill what it loads meanwhile. These are written over.
    v128.store(load<usize>(rows, 32) + column, realSum);
    v128.store(load<usize>(rows, 36) + column, imaginarySum);
    x = v128.load(load<usize>(rows, 8) + column);
    y = v128.load(load<usize>(rows, 12) + column);
    const real1: v128 = realPart(x, y, factors + 16);
    const imaginary1: v128 = imaginaryPart(x, y, factors + 16);
    x = v128.load(load<usize>(rows, 24) + column);
    y = v128.load(load<usize>(rows, 28) + column);
    const real3: v128 = realPart(x, y, factors + 48);
    const imaginary3: v128 = imaginaryPart(x, y, factors + 48);
    let u: v128 = f64x2.add(real1, real3);
    let v: v128 = f64x2.add(imaginary1, imaginary3);
    inline.always(
      storeProduct(rows + 32, column, f64x2.add(realSum, u), f64x2.add(imaginarySum, v), factors + 64),
    );
    inline.always(
      storeProduct(rows + 48, column, f64x2.sub(realSum, u), f64x2.sub(imaginarySum, v), factors + 96),
    );
    x = f64x2.sub(real0, real2);
    y = f64x2.sub(imaginary0, imaginary2);
    u = f64x2.sub(imaginary1, imaginary3);
    v = f64x2.sub(real3, real1);
    inline.always(storeProduct(rows + 40, column, f64x2.add(x, u), f64x2.add(y, v), factors + 80));
    inline.always(storeProduct(rows + 56, column, f64x2.sub(x, u), f64x2.sub(y, v), factors + 112));
  }
}

/** Twelve columns. V8 loads them all before it multiplies, so any more would spill from the sixteen registers. */
function runWide(code: usize, end: usize, factors: usize, column: usize): void {
  while (code < end) {
    if (load<usize>(code) === BUTTERFLY) {
      runButterfly(code + 4, factors, column, column + 96);
      code += 68;
      factors += 128;
      continue;
    }
    const target: usize = load<usize>(code) + column;
    const pairsEnd: usize = code + 12 + (load<usize>(code, 4) << 3);
    const singlesEnd: usize = pairsEnd + (load<usize>(code, 8) << 2);
    let a: v128 = f64x2.splat(0);
    let b: v128 = a;
    let c: v128 = a;
    let d: v128 = a;
    let e: v128 = a;
    let f: v128 = a;
    for (code += 12; code < pairsEnd; code += 8, factors += 8) {
      const factor: v128 = v128.load64_splat(factors);
      const left: usize = load<usize>(code) + column;
      const right: usize = load<usize>(code, 4) + column;
      a = f64x2.add(a, f64x2.mul(factor, f64x2.add(v128.load(left), v128.load(right))));
      b = f64x2.add(b, f64x2.mul(factor, f64x2.add(v128.load(left, 16), v128.load(right, 16))));
      c = f64x2.add(c, f64x2.mul(factor, f64x2.add(v128.load(left, 32), v128.load(right, 32))));
      d = f64x2.add(d, f64x2.mul(factor, f64x2.add(v128.load(left, 48), v128.load(right, 48))));
      e = f64x2.add(e, f64x2.mul(factor, f64x2.add(v128.load(left, 64), v128.load(right, 64))));
      f = f64x2.add(f, f64x2.mul(factor, f64x2.add(v128.load(left, 80), v128.load(right, 80))));
    }
    for (; code < singlesEnd; code += 4, factors += 8) {
      const factor: v128 = v128.load64_splat(factors);
      const row: usize = load<usize>(code) + column;
      a = f64x2.add(a, f64x2.mul(factor, v128.load(row)));
      b = f64x2.add(b, f64x2.mul(factor, v128.load(row, 16)));
      c = f64x2.add(c, f64x2.mul(factor, v128.load(row, 32)));
      d = f64x2.add(d, f64x2.mul(factor, v128.load(row, 48)));
      e = f64x2.add(e, f64x2.mul(factor, v128.load(row, 64)));
      f = f64x2.add(f, f64x2.mul(factor, v128.load(row, 80)));
    }
    v128.store(target, a);
    v128.store(target, b, 16);
    v128.store(target, c, 32);
    v128.store(target, d, 48);
    v128.store(target, e, 64);
    v128.store(target, f, 80);
  }
}

/** Four columns. */
function runNarrow(code: usize, end: usize, factors: usize, column: usize): void {
  while (code < end) {
    if (load<usize>(code) === BUTTERFLY) {
      runButterfly(code + 4, factors, column, column + 32);
      code += 68;
      factors += 128;
      continue;
    }
    const target: usize = load<usize>(code) + column;
    const pairsEnd: usize = code + 12 + (load<usize>(code, 4) << 3);
    const singlesEnd: usize = pairsEnd + (load<usize>(code, 8) << 2);
    let a: v128 = f64x2.splat(0);
    let b: v128 = a;
    for (code += 12; code < pairsEnd; code += 8, factors += 8) {
      const factor: v128 = v128.load64_splat(factors);
      const left: usize = load<usize>(code) + column;
      const right: usize = load<usize>(code, 4) + column;
      a = f64x2.add(a, f64x2.mul(factor, f64x2.add(v128.load(left), v128.load(right))));
      b = f64x2.add(b, f64x2.mul(factor, f64x2.add(v128.load(left, 16), v128.load(right, 16))));
    }
    for (; code < singlesEnd; code += 4, factors += 8) {
      const factor: v128 = v128.load64_splat(factors);
      const row: usize = load<usize>(code) + column;
      a = f64x2.add(a, f64x2.mul(factor, v128.load(row)));
      b = f64x2.add(b, f64x2.mul(factor, v128.load(row, 16)));
    }
    v128.store(target, a);
    v128.store(target, b, 16);
  }
}

export function runRows(code: i32, words: i32, factors: i32, first: i32, count: i32): void {
  const start: usize = (<usize>code) << 3;
  const end: usize = start + ((<usize>words) << 2);
  let column: usize = (<usize>first) << 3;
  for (; count > 8; count -= 12, column += 96) runWide(start, end, (<usize>factors) << 3, column);
  for (; count > 0; count -= 4, column += 32) runNarrow(start, end, (<usize>factors) << 3, column);
}
