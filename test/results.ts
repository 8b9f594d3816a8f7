// Measures the rows of docs/results.md. `pnpm results` writes these cells, and the slow tests check them.
import { design } from '../dist/index.js';

/** Distortion below this is round-off. */
const NONE = 1e-12;

const beatingThePaper = {
  column: 'Paper',
  async measure(row) {
    const result = await design({ kind: 'cosine-bank', channels: 32, ...row.fields });
    const reached = result.figures[row.Figure];
    return {
      result,
      cells: { Tapwright: row.Figure === 'attenuationDb' ? reached.toFixed(1) : reached.toExponential(2) },
    };
  },
};

const byItsOwnMethod = {
  column: 'Published',
  async measure(row) {
    const { channels, stopbandEdge = 1 / channels } = row.fields;
    const result = await design({ kind: 'cosine-bank', ...row.fields });
    const { taps, attenuationDb } = result.figures;
    const distortion = result.figures.distortion < NONE ? 0 : result.figures.distortion;
    const best = await design({ kind: 'cosine-bank', channels, taps, stopbandEdge, distortion });
    return {
      result,
      best,
      cells: {
        attenuationDb: attenuationDb.toFixed(1),
        distortion: distortion === 0 ? '0' : distortion.toExponential(2),
        optimal: best.figures.attenuationDb.toFixed(1),
      },
    };
  },
};

const byMasking = {
  column: 'Source',
  async measure(row) {
    const { edges, limits = row.fields.taps ? [] : [0.2, 40], ...fields } = row.fields;
    const bands = edges && [
      { from: 0, to: edges[0], gain: 1, rippleDb: limits[0] },
      { from: edges[1], to: 1, gain: 0, attenuationDb: limits[1] },
    ];
    const result = await design(
      bands ? { kind: 'masking', bands, ...fields } : { kind: 'cosine-bank', method: 'masking', ...fields },
    );
    const { multipliers, rippleDb, attenuationDb } = result.figures;
    const coefficients = Object.values(result.filters).reduce(
      (all, { length }) => all + Math.ceil(length / 2),
      0,
    );
    return {
      result,
      cells: {
        coefficients: String(coefficients),
        multipliers: String(multipliers),
        rippleDb: rippleDb?.toFixed(3) ?? '',
        attenuationDb: attenuationDb.toFixed(2),
      },
    };
  },
};

const unequalBands = {
  column: 'Authors',
  async measure({ fields }) {
    const result = await design({ kind: fields.widths ? 'nonuniform-bank' : 'warped-bank', ...fields });
    const { attenuationDb, rippleDb, distortion = (rippleDb * Math.LN10) / 40, aliasing } = result.figures;
    const shown = (error) => (error < NONE ? '0' : error.toExponential(2));
    return {
      result,
      cells: {
        attenuationDb: attenuationDb?.toFixed(1) ?? '',
        distortion: shown(distortion),
        aliasing: shown(aliasing),
      },
    };
  },
};

/** Each is found in the page by a column that it alone has. */
export const tables = { beatingThePaper, byItsOwnMethod, byMasking, unequalBands };
