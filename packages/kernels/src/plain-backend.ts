import type { Backend } from './backend.ts';
import * as portable from './portable/index.ts';
import { useMemory } from './portable/memory.ts';
import { BUTTERFLY } from './row-code.ts';
import { fillStencil, STENCIL } from './stencil.ts';

/** The inner loops in plain JavaScript, for engines without WebAssembly SIMD. */
export function createPlainBackend(): Backend {
  let memory = new Float64Array(0);
  let wordView = new Uint32Array(0);

  function dot(left: number, right: number, length: number): number {
    const heap = memory;
    let sum = 0;
    for (let i = 0; i < length; i++) sum += heap[left + i] * heap[right + i];
    return sum;
  }

  function addScaled(target: number, factor: number, source: number, length: number): void {
    const heap = memory;
    for (let i = 0; i < length; i++) heap[target + i] += factor * heap[source + i];
  }

  function pack(from: number, count: number, depth: number, across: number, along: number, to: number): void {
    const heap = memory;
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < depth; k++) heap[to + i * depth + k] = heap[from + i * across + k * along];
    }
  }

  const stencil = new Float64Array(STENCIL);
  const turned = new Float64Array(8);

  function butterfly(rows: number, factors: number, column: number): void {
    const heap = memory;
    for (let n = 0; n < 8; n += 2) {
      const x = heap[(wordView[rows + n] >>> 3) + column];
      const y = heap[(wordView[rows + n + 1] >>> 3) + column];
      turned[n] = x * heap[factors + n] - y * heap[factors + n + 1];
      turned[n + 1] = x * heap[factors + n + 1] + y * heap[factors + n];
    }
    for (let k = 0; k < 4; k++) {
      const inner = k % 2 === 0 ? 1 : -1;
      const outer = k < 2 ? 1 : -1;
      const u = turned[2] + inner * turned[6];
      const v = turned[3] + inner * turned[7];
      const x = turned[0] + inner * turned[4] + outer * (inner > 0 ? u : v);
      const y = turned[1] + inner * turned[5] + outer * (inner > 0 ? v : -u);
      const at = 8 + 2 * k;
      heap[(wordView[rows + at] >>> 3) + column] = x * heap[factors + at] - y * heap[factors + at + 1];
      heap[(wordView[rows + at + 1] >>> 3) + column] = x * heap[factors + at + 1] + y * heap[factors + at];
    }
  }

  return {
    ...portable,
    name: 'plain',
    dot,

    heap(size): Float64Array {
      if (size > memory.length) {
        memory = new Float64Array(size);
        wordView = new Uint32Array(memory.buffer);
      }
      useMemory(memory);
      return memory;
    },

    addScaled,

    multiplyRows(matrix, rows, columns, vector, target): void {
      for (let i = 0; i < rows; i++) memory[target + i] = dot(matrix + i * columns, vector, columns);
    },

    combineRows(matrix, rows, columns, factors, target): void {
      for (let i = 0; i < rows; i++) addScaled(target, memory[factors + i], matrix + i * columns, columns);
    },

    addProduct(
      rows,
      columns,
      depth,
      factor,
      left,
      leftAcross,
      leftAlong,
      right,
      rightAcross,
      rightAlong,
      target,
      targetStride,
      upperOnly,
      scratch,
    ): void {
      const packedRight = scratch + rows * depth;
      pack(left, rows, depth, leftAcross, leftAlong, scratch);
      pack(right, columns, depth, rightAcross, rightAlong, packedRight);
      for (let i = 0; i < rows; i++) {
        for (let j = upperOnly ? i : 0; j < columns; j++) {
          memory[target + i * targetStride + j] +=
            factor * dot(scratch + i * depth, packedRight + j * depth, depth);
        }
      }
    },

    nodalSums(points, count, nodes, coefficients, size, exponents): void {
      const heap = memory;
      for (let i = 0; i < count; i++) {
        let [sum, product, exponent] = [0, 1, 0];
        for (let j = 0; j < size; j++) {
          const difference = heap[points + i] - heap[nodes + j];
          sum = sum * difference + heap[coefficients + j] * product;
          product *= difference;
          const larger = Math.max(Math.abs(sum), Math.abs(product));
          if (larger > 1e-30 && larger < 1e30) continue;
          const shift = Math.round(Math.log2(Math.max(larger, 1e-300)));
          [sum, product, exponent] = [sum * 2 ** -shift, product * 2 ** -shift, exponent + shift];
        }
        heap[points + i] = sum;
        heap[exponents + i] = exponent;
      }
    },

    interpolateUniform(samples, length, points, count, scale, offset): void {
      const heap = memory;
      for (let at = points; at < points + count; at++) {
        const first = samples + fillStencil(heap[at] * scale + offset, length, stencil);
        heap[at] = 0;
        for (let i = 0; i < STENCIL; i++) heap[at] += stencil[i] * heap[first + i];
      }
    },

    runRows(code, words, factors, first, count): void {
      const heap = memory;
      const view = wordView;
      for (let at = 2 * code, end = at + words; at < end;) {
        if (view[at] === BUTTERFLY) {
          for (let column = first; column < first + count; column++) butterfly(at + 1, factors, column);
          at += 17;
          factors += 16;
          continue;
        }
        const target = (view[at] >>> 3) + first;
        const pairsEnd = at + 3 + 2 * view[at + 1];
        const singlesEnd = pairsEnd + view[at + 2];
        heap.fill(0, target, target + count);
        for (at += 3; at < pairsEnd; at += 2) {
          const factor = heap[factors++];
          const left = (view[at] >>> 3) + first;
          const right = (view[at + 1] >>> 3) + first;
          for (let i = 0; i < count; i++) heap[target + i] += factor * (heap[left + i] + heap[right + i]);
        }
        for (; at < singlesEnd; at++) addScaled(target, heap[factors++], (view[at] >>> 3) + first, count);
      }
    },

    butterflies(real, imaginary, size, half, cosines, sines): void {
      const heap = memory;
      for (let block = 0; block < size; block += 2 * half) {
        for (let k = 0; k < half; k++) {
          const re = real + block + k;
          const im = imaginary + block + k;
          const turnedReal = heap[re + half] * heap[cosines + k] + heap[im + half] * heap[sines + k];
          const turnedImaginary = heap[im + half] * heap[cosines + k] - heap[re + half] * heap[sines + k];
          heap[re + half] = heap[re] - turnedReal;
          heap[im + half] = heap[im] - turnedImaginary;
          heap[re] += turnedReal;
          heap[im] += turnedImaginary;
        }
      }
    },
  };
}
