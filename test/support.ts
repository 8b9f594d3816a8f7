import fc from 'fast-check';

/** Seeded numbers spread evenly over [−1, 1]. */
export function randomVector(length, seed) {
  const draws = fc.sample(fc.noBias(fc.integer({ min: -(2 ** 30), max: 2 ** 30 })), {
    seed,
    numRuns: Math.max(1, length),
  });
  return Float64Array.from(draws.slice(0, length), (draw) => draw / 2 ** 30);
}

/** NaN if any entry is, and infinite if the lengths differ, so that neither passes as small. */
export function largestDifference(left, right) {
  if (left.length !== right.length) return Infinity;
  return Array.from(left).reduce((largest, entry, i) => Math.max(largest, Math.abs(entry - right[i])), 0);
}
