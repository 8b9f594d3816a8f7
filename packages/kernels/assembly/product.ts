// A matrix product after Goto and van de Geijn, "Anatomy of high-performance matrix multiplication" (2008).
// Both factors are packed into strips four wide, so the inner loop reads memory in order and keeps a 4×4 tile
// in eight of the sixteen vector registers.

function pack(from: usize, count: i32, depth: i32, across: i32, along: i32, to: usize): void {
  const acrossBytes: usize = (<usize>across) << 3;
  const alongBytes: usize = (<usize>along) << 3;
  for (let first: i32 = 0; first < count; first += 4) {
    const width: i32 = min(4, count - first);
    let source: usize = from + <usize>first * acrossBytes;
    for (let step: i32 = 0; step < depth; step++) {
      store<f64>(to, load<f64>(source));
      store<f64>(to, width > 1 ? load<f64>(source + acrossBytes) : 0, 8);
      store<f64>(to, width > 2 ? load<f64>(source + 2 * acrossBytes) : 0, 16);
      store<f64>(to, width > 3 ? load<f64>(source + 3 * acrossBytes) : 0, 24);
      source += alongBytes;
      to += 32;
    }
  }
}

function addRow(target: usize, factor: v128, low: v128, high: v128): void {
  v128.store(target, f64x2.add(v128.load(target), f64x2.mul(factor, low)));
  v128.store(target, f64x2.add(v128.load(target, 16), f64x2.mul(factor, high)), 16);
}

function addTile(left: usize, right: usize, depth: i32, factor: f64, target: usize, rowBytes: usize): void {
  let low0: v128 = f64x2.splat(0);
  let high0: v128 = low0;
  let low1: v128 = low0;
  let high1: v128 = low0;
  let low2: v128 = low0;
  let high2: v128 = low0;
  let low3: v128 = low0;
  let high3: v128 = low0;
  const end: usize = left + ((<usize>depth) << 5);
  while (left < end) {
    const low: v128 = v128.load(right);
    const high: v128 = v128.load(right, 16);
    let entry: v128 = v128.load64_splat(left);
    low0 = f64x2.add(low0, f64x2.mul(entry, low));
    high0 = f64x2.add(high0, f64x2.mul(entry, high));
    entry = v128.load64_splat(left, 8);
    low1 = f64x2.add(low1, f64x2.mul(entry, low));
    high1 = f64x2.add(high1, f64x2.mul(entry, high));
    entry = v128.load64_splat(left, 16);
    low2 = f64x2.add(low2, f64x2.mul(entry, low));
    high2 = f64x2.add(high2, f64x2.mul(entry, high));
    entry = v128.load64_splat(left, 24);
    low3 = f64x2.add(low3, f64x2.mul(entry, low));
    high3 = f64x2.add(high3, f64x2.mul(entry, high));
    left += 32;
    right += 32;
  }
  const scale: v128 = f64x2.splat(factor);
  addRow(target, scale, low0, high0);
  addRow(target + rowBytes, scale, low1, high1);
  addRow(target + 2 * rowBytes, scale, low2, high2);
  addRow(target + 3 * rowBytes, scale, low3, high3);
}

export function addProduct(
  rows: i32,
  columns: i32,
  depth: i32,
  factor: f64,
  left: i32,
  leftAcross: i32,
  leftAlong: i32,
  right: i32,
  rightAcross: i32,
  rightAlong: i32,
  target: i32,
  targetStride: i32,
  upperOnly: i32,
  scratch: i32,
): void {
  const stripBytes: usize = (<usize>depth) << 5;
  const packedLeft: usize = (<usize>scratch) << 3;
  const packedRight: usize = packedLeft + <usize>((rows + 3) >> 2) * stripBytes;
  pack((<usize>left) << 3, rows, depth, leftAcross, leftAlong, packedLeft);
  pack((<usize>right) << 3, columns, depth, rightAcross, rightAlong, packedRight);
  for (let row: i32 = 0; row < rows; row += 4) {
    for (let column: i32 = upperOnly ? row : 0; column < columns; column += 4) {
      addTile(
        packedLeft + <usize>(row >> 2) * stripBytes,
        packedRight + <usize>(column >> 2) * stripBytes,
        depth,
        factor,
        (<usize>(target + row * targetStride + column)) << 3,
        (<usize>targetStride) << 3,
      );
    }
  }
}
