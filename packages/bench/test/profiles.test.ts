import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dataProfiles, performanceProfiles } from '../src/profiles.ts';
import { Grid, rangeOf } from '../src/sweep/grid.ts';
import { paretoFront } from '../src/sweep/pareto.ts';
import { sample } from '../src/timing.ts';

const costs = [{ a: 1, b: 2 }, { a: 30, b: 10 }, { a: 5, b: Infinity }, {}];

test('a performance profile counts the cases within a factor of the best', () => {
  expect(performanceProfiles(costs)).toEqual([
    { contender: 'a', at: [1, 3], share: [0.5, 0.75] },
    { contender: 'b', at: [1, 2], share: [0.25, 0.5] },
  ]);
});

test('a data profile counts evaluations in simplex gradients', () => {
  expect(dataProfiles(costs, [1, 9, 4, 3])).toEqual([
    { contender: 'a', at: [0.5, 1, 3], share: [0.25, 0.5, 0.75] },
    { contender: 'b', at: [1], share: [0.5] },
  ]);
});

test("error bars are Student's, on the times that the runs report", async () => {
  const times = [1, 2, 3, 4, 5];
  const { mean, margin } = await sample(async () => times.shift(), 5);
  expect(times).toEqual([]);
  expect(mean).toBeCloseTo(3, 12);
  expect(margin).toBeCloseTo(2.776 * Math.sqrt(2.5 / 5), 3);
});

test('the Pareto front is what no other point beats', () => {
  const point = fc.tuple(fc.nat(9), fc.nat(9));
  fc.assert(
    fc.property(fc.uniqueArray(point, { selector: String, maxLength: 30 }), (points) => {
      const unbeaten = points.filter((p) => !points.some((q) => q !== p && q[0] <= p[0] && q[1] <= p[1]));
      expect(paretoFront(points, (each) => each)).toEqual(unbeaten.sort((p, q) => p[0] - q[0]));
    }),
    { seed: 1 },
  );
});

test.each([
  [
    [64, 160, 32],
    [64, 96, 128, 160],
  ],
  [
    [0.1, 0.4, 0.1],
    [0.1, 0.2, 0.3, 0.4],
  ],
  [
    [10, 25, 10],
    [10, 20, 25],
  ],
  [
    [3, 1, 1],
    [3, 2, 1],
  ],
  [
    [1e-5, 3e-5, 1e-5],
    [1e-5, 2e-5, 3e-5],
  ],
  [[7, 7, 1], [7]],
])('the range %j has both its ends', (ends, values) => expect(rangeOf(...ends)).toEqual(values));

test('a grid sets nested fields, and leaves its base alone', () => {
  const base = { bands: [{ to: 1 }, { to: 2 }] };
  const grid = new Grid(base, [
    { field: 'bands[1].to', values: [5, 6] },
    { field: 'options.paths', values: [1, 2, 3] },
  ]);
  expect(grid.size).toBe(6);
  expect(grid.at(4).spec).toEqual({ bands: [{ to: 1 }, { to: 6 }], options: { paths: 2 } });
  expect(base).toEqual({ bands: [{ to: 1 }, { to: 2 }] });
  expect(() => new Grid(base, [{ field: 'bands[2].to', values: [1] }])).toThrow('no place');
  expect(() => new Grid(base, [{ field: '__proto__.x', values: [1] }])).toThrow('no field');
});
