// A problem of your own, which is no filter: fit a decay a·exp(−t/τ) to readings, with three solvers.
//
//     node examples/own-problem.js
import { checkGradients, fromRows, leastSquares, solve } from 'tapwright/core';
import { lbfgs, levenbergMarquardt, nelderMead } from 'tapwright/solvers';

const readings = [5.1, 3.0, 1.9, 1.1, 0.7, 0.4];

const problem = {
  name: 'decay',
  start: Float64Array.of(1, 1),
  objective: leastSquares({
    values: ([size, time]) =>
      Float64Array.from(readings, (reading, t) => size * Math.exp(-t / time) - reading),
    jacobian: ([size, time]) =>
      fromRows(readings.map((_, t) => [Math.exp(-t / time), (size * t * Math.exp(-t / time)) / time ** 2])),
  }),
};

console.log('gradients are right:', checkGradients(problem).passed);
for (const solver of [levenbergMarquardt, lbfgs, nelderMead]) {
  const { point, status } = await solve(problem, solver);
  console.log(`${solver.name}: a = ${point[0].toFixed(3)}, τ = ${point[1].toFixed(3)}, ${status}`);
}
