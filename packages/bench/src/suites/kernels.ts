// The dense kernels in WebAssembly SIMD, in plain JavaScript, and by ml-matrix where it has the same.
import {
  backendName,
  cholesky,
  copyOf,
  fft,
  finish,
  gram,
  type Matrix,
  multiply,
  norm,
  qrOfRows,
  shiftDiagonal,
  tabulate,
  useBackend,
} from '@tapwright/kernels';
import { CholeskyDecomposition, Matrix as PeerMatrix, QrDecomposition } from 'ml-matrix';
import type { OnEntry } from '../compare.ts';
import { emptyRow } from '../row.ts';
import { sample } from '../timing.ts';
import type { SuiteRow } from './suite.ts';

/** Each run gives a number that depends on its whole result, by which the contenders check one another. */
interface Kernel {
  readonly name: string;
  readonly sizes: readonly number[];
  operations(size: number): number;
  prepare(size: number): { own(): number; peer?(): number };
}

const SAMPLE_MILLISECONDS = 20;
const noise = (length: number): Float64Array => tabulate(length, (i) => Math.sin(i * i));
const square = (size: number): Matrix => ({ rows: size, columns: size, data: noise(size * size) });
const peerOf = ({ rows, columns, data }: Matrix): PeerMatrix => PeerMatrix.from1DArray(rows, columns, data);
const diagonalNorm = ({ rows, columns, data }: Matrix): number =>
  norm(tabulate(rows, (i) => data[i * (columns + 1)]));

const kernels: readonly Kernel[] = [
  {
    name: 'product',
    sizes: [64, 256, 512],
    operations: (size) => 2 * size ** 3,
    prepare(size) {
      const [matrix, peer] = [square(size), peerOf(square(size))];
      return { own: () => norm(finish(multiply(matrix, matrix)).data), peer: () => peer.mmul(peer).norm() };
    },
  },
  {
    name: 'cholesky',
    sizes: [64, 256, 512],
    operations: (size) => size ** 3 / 3,
    prepare(size) {
      const matrix = shiftDiagonal(finish(gram(square(size))), 1);
      const peer = peerOf(matrix);
      return {
        own(): number {
          const factor = copyOf(matrix);
          finish(cholesky(factor));
          return diagonalNorm(factor);
        },
        peer: () => Math.hypot(...new CholeskyDecomposition(peer).lowerTriangularMatrix.diag()),
      };
    },
  },
  {
    name: 'qr',
    sizes: [64, 256],
    operations: (size) => (4 / 3) * size ** 3,
    prepare(size) {
      const matrix = shiftDiagonal(square(size), size);
      const peer = peerOf(matrix).transpose();
      return {
        own: () => diagonalNorm(finish(qrOfRows(matrix)).upper),
        peer: () => Math.hypot(...new QrDecomposition(peer).upperTriangularMatrix.diag()),
      };
    },
  },
  {
    name: 'fft',
    sizes: [1024, 16_384, 262_144],
    operations: (size) => 5 * size * Math.log2(size),
    prepare(size) {
      const signal = noise(size);
      return {
        own(): number {
          const real = signal.slice();
          fft(real, new Float64Array(size));
          return norm(real);
        },
      };
    },
  },
];

function secondsOf(run: () => number): Promise<number> {
  const began = performance.now();
  let count = 0;
  for (; count === 0 || performance.now() - began < SAMPLE_MILLISECONDS; count++) run();
  return Promise.resolve((performance.now() - began) / 1000 / count);
}

export async function runKernels(
  repeats: number,
  signal?: AbortSignal,
  onEntry?: OnEntry,
): Promise<SuiteRow[]> {
  const cases = kernels.flatMap((kernel) => kernel.sizes.map((size) => ({ kernel, size })));
  const [rows, usual] = [new Array<SuiteRow>(), backendName()];
  try {
    for (const [index, { kernel, size }] of cases.entries()) {
      const { own, peer } = kernel.prepare(size);
      const expected = (peer ?? own)();
      for (const solver of ['simd', 'plain', 'ml-matrix'] as const) {
        signal?.throwIfAborted();
        const [names, run] = [
          { case: `${kernel.name}, ${size}`, method: kernel.name, solver, isDefault: solver === usual },
          solver === 'ml-matrix' ? peer : own,
        ];
        onEntry?.({ ...names, classic: names.case }, index / cases.length);
        const absent = { ...emptyRow(names, 'refused', 'It has no such routine.'), ...names, solved: false };
        if (!run) {
          rows.push(absent);
          continue;
        }
        if (solver !== 'ml-matrix') useBackend(solver);
        const solved = Math.abs(run() / expected - 1) < 1e-9;
        await secondsOf(run);
        const { mean: seconds, margin } = await sample(() => secondsOf(run), repeats);
        rows.push({
          ...absent,
          status: solved ? 'met' : 'missed',
          stop: 'closed-form',
          message: undefined,
          solved,
          variables: size,
          seconds,
          secondsMargin: margin,
          repeats,
          arrival: { seconds, evaluations: 0 },
          figures: { gigaflops: kernel.operations(size) / seconds / 1e9 },
        });
      }
    }
  } finally {
    useBackend(usual);
  }
  return rows;
}
