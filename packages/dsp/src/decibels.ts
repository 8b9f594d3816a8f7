/** An exact zero gets a finite value, −400 dB, because JSON has no infinity. */
export function toDecibels(ratio: number): number {
  return 20 * Math.log10(Math.max(ratio, 1e-20));
}

export function fromDecibels(decibels: number): number {
  return 10 ** (decibels / 20);
}
