// Weighted sums of rows. The lanes hold successive columns, so each column is rounded alike wherever it falls.

/** Twelve columns. V8 loads them all before it multiplies, so any more would spill from the sixteen registers. */
function runWide(code: usize, end: usize, factors: usize, column: usize): void {
  while (code < end) {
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
