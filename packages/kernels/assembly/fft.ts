// One radix-2 pass of a decimation-in-time FFT on split real and imaginary parts, two butterflies at a time.

export function butterflies(real: i32, imaginary: i32, size: i32, half: i32, cosines: i32, sines: i32): void {
  const gap: usize = (<usize>half) << 3;
  for (let block: i32 = 0; block < size; block += 2 * half) {
    let re: usize = (<usize>(real + block)) << 3;
    let im: usize = (<usize>(imaginary + block)) << 3;
    let cosine: usize = (<usize>cosines) << 3;
    let sine: usize = (<usize>sines) << 3;
    for (const end: usize = re + gap; re < end; re += 16, im += 16, cosine += 16, sine += 16) {
      const c: v128 = v128.load(cosine);
      const s: v128 = v128.load(sine);
      const oddReal: v128 = v128.load(re + gap);
      const oddImaginary: v128 = v128.load(im + gap);
      const turnedReal: v128 = f64x2.add(f64x2.mul(oddReal, c), f64x2.mul(oddImaginary, s));
      const turnedImaginary: v128 = f64x2.sub(f64x2.mul(oddImaginary, c), f64x2.mul(oddReal, s));
      const evenReal: v128 = v128.load(re);
      const evenImaginary: v128 = v128.load(im);
      v128.store(re, f64x2.add(evenReal, turnedReal));
      v128.store(im, f64x2.add(evenImaginary, turnedImaginary));
      v128.store(re + gap, f64x2.sub(evenReal, turnedReal));
      v128.store(im + gap, f64x2.sub(evenImaginary, turnedImaginary));
    }
  }
}
