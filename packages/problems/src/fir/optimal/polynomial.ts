import type { PolynomialForm } from '@tapwright/core';
import { fixedFactor, fold } from '@tapwright/dsp';
import { fft, nextPowerOfTwo, tabulate } from '@tapwright/kernels';
import type { FilterSpace } from './space.ts';

/**
 * Each type of linear phase has the amplitude Q(ω) P(cos ω), for a fixed Q and a free polynomial P: McClellan and
 * Parks, "A unified approach to the design of optimum FIR linear-phase digital filters" (1973).
 */
export function polynomialForm({ length, symmetry }: FilterSpace, weightAt: (frequency: number) => number): PolynomialForm {
  const size = Math.max(2, nextPowerOfTwo(length));
  const frequencies = tabulate(size / 2 + 1, (k) => (2 * Math.PI * k) / size);
  // The response at each of these is P times a fixed complex number. With the negative frequencies, which are its
  // conjugates, the inverse DFT is twice the real part of the sum over the positive ones.
  const sizes = frequencies.map((frequency, k) => ((k % (size / 2) === 0 ? 1 : 2) * fixedFactor(length, symmetry, frequency)) / size);
  const phases = tabulate(sizes.length, (k) => (Math.PI * ((k * (length - 1)) % (2 * size))) / size - (symmetry === 'odd' ? Math.PI / 2 : 0));
  const [cosines, sines] = [Math.cos, Math.sin].map((wave) => tabulate(sizes.length, (k) => sizes[k] * wave(phases[k])));
  return {
    abscissa: Math.cos,
    point: (abscissa) => Math.acos(Math.min(1, Math.max(-1, abscissa))),
    weight: (frequency) => weightAt(frequency) * fixedFactor(length, symmetry, frequency),
    nodes: frequencies.map(Math.cos),
    variables(values): Float64Array {
      const [real, imaginary] = [new Float64Array(size), new Float64Array(size)];
      for (let k = 0; k < values.length; k++) {
        real[k] = values[k] * cosines[k];
        imaginary[k] = values[k] * sines[k];
      }
      fft(real, imaginary);
      return fold(real.subarray(0, length), symmetry);
    },
  };
}
