// A design method of your own: a truncated root-raised-cosine prototype, with its cutoff chosen for the least distortion.
//
//     tapwright design cosine-bank --channels 8 --taps 96 --plugin examples/own-method.js --method root-cosine

/** The inverse transform of a response that falls as a quarter cosine from frequency 0 to twice the cutoff. */
function prototypeOf({ channels, taps }, cutoff) {
  const width = (cutoff * Math.PI) / channels;
  const sinc = (x) => (x === 0 ? 1 : Math.sin(x) / x);
  const phaseOf = (n) => width * (n - (taps - 1) / 2);
  return Float64Array.from(
    { length: taps },
    (_, n) => sinc(phaseOf(n) - Math.PI / 2) + sinc(phaseOf(n) + Math.PI / 2),
  );
}

/** The bank has no distortion when the prototype's autocorrelation is zero at every multiple of 2M. */
function problemOf(spec) {
  function value([cutoff]) {
    const taps = prototypeOf(spec, cutoff);
    const overlap = (lag) => taps.reduce((sum, tap, n) => sum + tap * (taps[n + lag] ?? 0), 0);
    let squares = 0;
    for (let lag = 2 * spec.channels; lag < spec.taps; lag += 2 * spec.channels) squares += overlap(lag) ** 2;
    return squares / overlap(0) ** 2;
  }
  return { name: 'root-cosine cutoff', start: Float64Array.of(1), bracket: [0.9, 1.1], objective: { value } };
}

/** @type {import('tapwright/problems').Plugin['methods']} */
export const methods = [
  {
    kind: 'cosine-bank',
    name: 'root-cosine',
    summary: 'A truncated root-raised-cosine prototype',
    defaultSolver: 'brent',
    examples: () => [problemOf({ channels: 2, taps: 16 })],
    async design(spec, context) {
      if (spec.taps === undefined) throw new Error('it needs taps');
      const { point } = await context.solve('cutoff', problemOf(spec));
      return prototypeOf(spec, point[0]);
    },
  },
];
