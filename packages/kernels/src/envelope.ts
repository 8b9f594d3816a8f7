/** The indices of the local maxima, both ends included. */
export function extremaOf(sizes: Float64Array): number[] {
  return [...sizes.keys()].filter(
    (i) => i === 0 || i === sizes.length - 1 || (sizes[i] > sizes[i - 1] && sizes[i] >= sizes[i + 1]),
  );
}

/** Replaces the sizes between peaks with straight lines. An end that is no peak takes its neighbour's height. */
export function toEnvelope(sizes: Float64Array): void {
  const extrema = extremaOf(sizes);
  const last = extrema.length - 1;
  if (last > 1 && sizes[0] < sizes[1]) sizes[0] = sizes[extrema[1]];
  if (last > 1 && sizes[extrema[last]] < sizes[extrema[last] - 1])
    sizes[extrema[last]] = sizes[extrema[last - 1]];
  for (let k = 0; k < last; k++) {
    const [left, right] = [extrema[k], extrema[k + 1]];
    for (let i = left + 1; i < right; i++)
      sizes[i] = sizes[left] + ((sizes[right] - sizes[left]) * (i - left)) / (right - left);
  }
}
