/** Steps of a rotation between fresh sines, which keeps its drift at round-off. */
const REFRESH = 32;

/** Writes the cosines, and if asked the sines, of frequency × (first + i). Several times faster than `Math.cos`. */
export function fillWaves(
  frequency: number,
  first: number,
  cosines: Float64Array,
  sines?: Float64Array,
): void {
  const [stepCosine, stepSine] = [Math.cos(frequency), Math.sin(frequency)];
  for (let start = 0; start < cosines.length; start += REFRESH) {
    let cosine = Math.cos(frequency * (first + start));
    let sine = Math.sin(frequency * (first + start));
    for (let i = start, end = Math.min(cosines.length, start + REFRESH); i < end; i++) {
      cosines[i] = cosine;
      if (sines) sines[i] = sine;
      const next = cosine * stepCosine - sine * stepSine;
      sine = sine * stepCosine + cosine * stepSine;
      cosine = next;
    }
  }
}
