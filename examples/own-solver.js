// A solver of your own: nonlinear conjugate gradients, after Polak and Ribière (1969).
//
//     tapwright design lowpass --pass 0.2 --stop 0.3 --taps 31 --plugin examples/own-solver.js --solver conjugate-gradients

const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);
const along = (x, length, direction) => x.map((entry, i) => entry + length * direction[i]);

/** @type {import('tapwright/core').Solver} */
const conjugateGradients = {
  name: 'conjugate-gradients',
  summary: 'Polak-Ribière conjugate gradients',

  // Ask only for what the algorithm itself needs. Minimax and constrained problems are reformulated to fit.
  needs({ objective, constraints = [] }) {
    if (constraints.length > 0) return 'a problem without constraints';
    return objective.gradient && !objective.band ? undefined : 'a smooth objective with its gradient';
  },

  *steps({ objective, start }, { tolerance }) {
    let [x, value, gradient] = [start, objective.value(start), objective.gradient(start)];
    let direction = gradient.map((entry) => -entry);
    let length = 1 / Math.sqrt(dot(gradient, gradient));
    for (let quiet = 0; quiet < 10 + x.length;) {
      const valueAt = (t) => objective.value(along(x, t, direction));
      const slope = dot(gradient, direction);
      if (!(slope < 0)) break;
      // Grow or shrink the step until it brackets the minimum, then take the vertex of a parabola.
      while (length < 1e100 && valueAt(2 * length) < valueAt(length)) length *= 2;
      while (length > 1e-100 && !(valueAt(length) <= value + 0.1 * length * slope)) length /= 2;
      const vertex = (-slope * length ** 2) / (2 * (valueAt(length) - value - slope * length));
      if (valueAt(vertex) < valueAt(length)) length = vertex;

      const [before, last] = [value, gradient];
      x = along(x, length, direction);
      [value, gradient] = [objective.value(x), objective.gradient(x)];
      yield { point: x };
      if (value < -1e50) return { stop: 'unbounded', message: 'The objective falls without end.' };

      const memory = Math.max(0, (dot(gradient, gradient) - dot(gradient, last)) / dot(last, last));
      direction = direction.map((entry, i) => memory * entry - gradient[i]);
      if (!(dot(gradient, direction) < 0)) direction = gradient.map((entry) => -entry);
      quiet = before - value <= 1e-4 * tolerance * Math.abs(value) || value === before ? quiet + 1 : 0;
    }
    return { stop: 'stalled', message: 'Its steps no longer lower the objective.' };
  },
};

export const solvers = [conjugateGradients];
