import type { Solver } from '@tapwright/core';
import { OnDemand } from '../on-demand.ts';
import { type LinearAnswer, linearNeed, type LinearProgram, refinedSteps } from './refinement.ts';

const onDemand = new OnDemand(async () => (await import('highs')).default());

function solveProgram({ costs, rows, limits, equalities }: LinearProgram): LinearAnswer {
  const { createModel, constants } = onDemand.library;
  const [numRows, numCols] = [rows.rows, rows.columns];
  const model = createModel();
  try {
    // Dense programs gain nothing from presolve, and with it HiGHS may not tell infeasible from unbounded.
    model.options.set({ output_flag: false, presolve: 'off', solver: 'simplex', small_matrix_value: 1e-12 });
    model.passModel({
      numRows,
      numCols,
      colCost: costs,
      colLower: costs.map(() => -Infinity),
      colUpper: costs.map(() => Infinity),
      rowLower: limits.map((limit, i) => (i < equalities ? limit : -Infinity)),
      rowUpper: limits,
      matrix: {
        format: 'csr',
        numRows,
        numCols,
        starts: new Int32Array(numRows + 1).map((_, i) => i * numCols),
        indices: new Int32Array(rows.data.length).map((_, k) => k % numCols),
        values: rows.data,
      },
    });
    model.run();
    const [status, known] = [model.getModelStatus(), constants.modelStatus];
    if (status === known.optimal) return model.getSolution().colValue;
    return status === known.infeasible ? 'infeasible' : status === known.unbounded ? 'unbounded' : 'failed';
  } catch (error) {
    // It reports numerical trouble by throwing.
    if (error instanceof onDemand.library.errors.HighsError) return 'failed';
    throw error;
  } finally {
    model.dispose();
  }
}

/** The dual simplex method of Huangfu and Hall, "Parallelizing the dual revised simplex method" (2018), by `highs`. */
export const highs: Solver = {
  name: 'highs',
  summary: "HiGHS's simplex method, for linear programs (highs)",
  needs: linearNeed,
  load: onDemand.load,
  steps: (problem) => refinedSteps(solveProgram, problem),
};
