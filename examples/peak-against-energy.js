// Netto and Diniz's first example: 95 taps, 1 dB of ripple, edges at 0.125 and 0.1608. Their parameter J trades the
// stopband's peak against its energy. Beside each design is the least energy that any filter has at its attenuation.
//
//     node examples/peak-against-energy.js
import { design } from 'tapwright';
import { reweightingWith } from 'tapwright/solvers';

const lowpass = (pass, stop, fields) =>
  design({
    kind: 'fir',
    taps: 95,
    bands: [
      { from: 0, to: 0.125, gain: 1, ...pass },
      { from: 0.1608, to: 1, gain: 0, ...stop },
    ],
    ...fields,
  });

/** The paper's design for one J. The stopband's weight is searched, by secants in its logarithm, for 1 dB of ripple. */
async function byReweighting(extrema) {
  const solver = reweightingWith({ partial: [{ interval: 1, extrema }] });
  const attempt = async (logWeight) => ({
    logWeight,
    ...(await lowpass({}, { weight: Math.exp(logWeight) }, { solver })).figures,
  });
  let [before, last] = [await attempt(1.5), await attempt(2)];
  for (let round = 0; round < 10 && Math.abs(last.rippleDb - 1) > 1e-3; round++) {
    const slope = Math.log(last.rippleDb / before.rippleDb) / (last.logWeight - before.logWeight);
    [before, last] = [last, await attempt(last.logWeight - Math.log(last.rippleDb) / slope)];
  }
  return last;
}

console.log(' J   rippleDb   attenuationDb   stopbandEnergy   least possible');
for (const extrema of [1, 2, 3, 5, 10, 20, 42]) {
  const { rippleDb, attenuationDb, stopbandEnergy } = await byReweighting(extrema);
  const exact = await lowpass({ rippleDb }, { attenuationDb }, { objective: 'least-squares' });
  const energies = [stopbandEnergy, exact.figures.stopbandEnergy].map((energy) =>
    energy.toExponential(2).padEnd(14),
  );
  console.log(
    [
      String(extrema).padStart(2),
      rippleDb.toFixed(2).padEnd(8),
      attenuationDb.toFixed(1).padEnd(13),
      ...energies,
    ]
      .join('   ')
      .trimEnd(),
  );
}
