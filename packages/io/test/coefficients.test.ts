import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readCoefficients } from '../src/coefficients/read.ts';
import { exportDesign } from '../src/exports/export.ts';

const bytesOf = (text) => (typeof text === 'string' ? new TextEncoder().encode(text) : text);
const read = (text, options) => [...readCoefficients(bytesOf(text), 'It', options).taps];
const TAPS = [-0.125, 0.5, 0.03125, 2, -0.75];

test.each([
  '-0.125\n0.5\n0.03125\n2\n-0.75',
  '\ufeffLowpass 2\r\n\r\n-0.125\r\n\r\n0.5\r\n3.125E-2\r\n+2.\r\n\u22120.75\r\n',
  Buffer.from('\ufeff-0.125\r0.5\r0.03125\r2\r-.75\r', 'utf16le'),
  '-0.125,0.5,0.03125,2,-0.75',
  '"-0.125", "0.5", "0.03125", "2", "-0.75",,\n,,,,,,\n',
  '-0.125 0.5  0.03125 2 -0.75',
  '-0,125;0,5;0,03125;2;-0,75',
  '-0,125\n0,5\n0,03125\n2\n-0,75',
  '"-0,125","0,5","0,03125","2","-0,75"',
  'Filter [5]\nn;h\n0;-0,125\n1;0,5\n2;3,125e-02\n3;2\n4;-0,75\n;\n',
  'h\tn\tremark\n-0.125\t1\tfirst\n0.5\t2\t\n0.03125\t3\tmiddle\n2\t4\t\n-0.75\t5\tlast',
  ',h\n0,-0.125\n1,0.5\n2,0.03125\n3,2.0\n4,-0.75',
  'n,"h"\n0,"-0,125"\n1,"0,5"\n2,"0,03125"\n3,2\n4,"-0,75"',
  '0,1,2,3,4\n-0.125,0.5,0.03125,2,-0.75',
  '-0.125, 0.5,\n0.03125, 2,\n-0.75',
  'h[0] = -0.125\nh[1] = 0.5\nh[2] = 0.03125\nh[3] = 2\nh[4] = -0.75',
  'b =\n\n  Columns 1 through 3\n\n  -0.125  0.5  0.03125\n\n  Columns 4 through 5\n\n  2  -0.75',
  '[-0.125, 0.5, 0.03125, 2, -0.75]',
  '[[-0.125], [0.5], [0.03125], [2], [-0.75]]',
  '{ "fs": 48000, "b": [-0.125, 0.5, 0.03125, 2, -0.75], "a": [1] }',
  'h = np.array([-0.125, np.float64(0.5),  # 2 of 5\n 0.03125, 2., -0.75], dtype=np.float32)',
  'h = (-0.125, 0.5, 0.03125, 2, -0.75)',
  '% b = [1 2]\nb = [-0.125 0.5 ...\n 0.03125; 2 -0.75];',
  'b = [-4 16 1 64 -24] / 32;',
  '/* {1, 2} */\n#define N 5\nconst float h[N] = { -0.125f, (float) 0.5, /* 7 */ 3.125e-2F,\n 2.0f, // 9\n - 0.75f, };',
  '#include "arm_math.h"\nfloat32_t h[5] = { -0.75f, 2, 0.03125f, 0.5f, -0.125f };',
  '% Length: 5\nNUMERATOR:\n-0.125\n0.5\n0.03125\n2\n-0.75\nDenominator:\n1\n',
  'taps,-0.125,0.5,0.03125,2,-0.75\nfs,8000\nntaps,5\nrestype,fir',
])('%j is read', (text) => expect(read(text)).toEqual(TAPS));

test.each([
  ['RADIX=16; Coefficient_Width=16;\nCOEFDATA=\n; first 3\n1e10, ff7d ,\n0002', [0x1e10, -131, 2]],
  ['radix = 2;\ncoefdata = 0111, 1000, 1111; three', [7, -8, -1]],
  ['radix=16;\ncoefficient_width=10;\ncoefdata=3ff,fff,1ff;', [-1, -1, 511]],
  ['const int16_t h[] = { (int16_t)0xFF7D, 0x10, -0x2 };', [-131, 16, -2]],
  ['0,-131\n1,126\n2,4', [-131, 126, 4]],
  ['   1.0e+03 *\n 1.5 2', [1500, 2000]],
  ['3\n0.25\n0.5\n0.25', [0.25, 0.5, 0.25]],
])('%j is %j', (text, taps) => expect(read(text)).toEqual(taps));

test.each([
  ['1,5', /line 1: the comma in "1,5".*--decimal/, { decimal: 'comma' }, [1.5]],
  ['1,5', /--decimal/, { decimal: 'point' }, [1, 5]],
  ['-131\n12,284\n-131', /line 2.*group thousands/, { decimal: 'point' }, [-131, 12284, -131]],
  [
    'old,new\n0.1,0.2\n0.4,0.3\n0.1,0.2',
    /line 2, has 2 columns.*--column: "old", "new"/,
    { column: 'NEW' },
    [0.2, 0.3, 0.2],
  ],
  ['0.1 0.2\n0.4 0.3', /--column/, { column: 'all' }, [0.1, 0.2, 0.4, 0.3]],
  ['lo = [1, 2]\nhi = [3, 4]', /2 lists/, { column: '2' }, [3, 4]],
  ['n,tap\n0,\n1,\n2,\n3,', /no column of taps/, { column: 'all' }, [0, 1, 2, 3]],
  ['n;tap\n1;\n2;\n3;\n4;', /no column of taps/, { column: 'all' }, [1, 2, 3, 4]],
  ['radix=16;\ncoefdata=ff,7;', /--word-bits/, { wordBits: 8 }, [-1, 7]],
])('%j is ambiguous, and a flag settles it', (text, message, options, taps) => {
  expect(() => read(text)).toThrow(message);
  expect(read(text, options)).toEqual(taps);
});

test.each([
  ['Numerator:\n1\nDenominator:\n1\n-0.5', /recursive/],
  ['b = [1, 1]\na = [1, -0.5]', /recursive/],
  ['b,a\n0.5,1\n0.25,-0.5', /recursive/],
  ['restype,iir\nb,1,1\na,1,0.5', /recursive/],
  ['restype,fir\ntaps,(0.1+0.2j),(0.3-0.1j)', /complex/],
  ['[0.5+1j, 2]', /complex/],
  ['real,imag\n0.5,0.1\n0.25,0.7', /complex/],
  ['0.5\nO.25\n0.5', /line 2: "O.25"/],
  ['0.5x\n0.25\n0.5', /line 1/],
  ['NaN\n0.25\n0.5', /line 1/],
  ['0.5\n#DIV/0!\n0.5', /line 2/],
  ['n;h\nx0;0,125\n1;0,5\n2;0,25', /line 2/],
  ['0,0.5\n1,\n2,0.5', /line 2/],
  ['0.5,,0.25', /empty/],
  ['[0.1, 0.2, ..., 0.2, 0.1]', /left out/],
  ['h = [0.1, 0.2,', /never closes/],
  ['[1 - 2]', /"-" is not/],
  ['ntaps,3\ntaps,1,2', /truncated/],
  ['1\n1e999', /Infinity/],
  ['just words', /no numbers/],
])('%j is refused', (text, message) => expect(() => read(text)).toThrow(message));

test('any text gives taps or a clear error', () => {
  const pieces = fc.constantFrom(
    ...'0 1 25 . , ; - e [ ] { } ( ) " = # % / * x a radix coefdata Numerator: taps ntaps'.split(' '),
    ' ',
    '\n',
    '\t',
  );
  const property = fc.property(fc.array(pieces, { maxLength: 24, size: 'max' }), (parts) => {
    try {
      expect(read(parts.join('')).every(Number.isFinite)).toBe(true);
    } catch (error) {
      if (error.name !== 'InputError') throw error;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 10_000 });
});

const designOf = (taps, extra = {}) => ({
  spec: { kind: 'fir', bands: [{ from: 0, to: 1, gain: 'function' }], ...extra },
  figures: {},
  delay: 0,
  taps: Float64Array.from(taps),
});

test.each(['txt', 'csv', 'npy', 'wav', 'c', 'cmsis', 'python', 'matlab', 'ts', 'coe'])(
  '%s reads back to the same numbers',
  (format) => {
    const taps = fc.array(
      fc.oneof(fc.double({ min: -1e9, max: 1e9, noNaN: true }), fc.integer({ min: -3, max: 3 })),
      { minLength: 1 },
    );
    const words = fc.array(fc.integer({ min: -32768, max: 32767 }), { minLength: 1 });
    const property = fc.property(taps, words, fc.string({ unit: 'binary' }), (real, whole, text) => {
      const options = { note: `${text} */ ] } """ \n[9, 9] \u2028 reverse time order coefdata = 1; \\` };
      const again = (design, flags) =>
        read(exportDesign(design, format, flags).contents).map((tap) => tap + 0);
      if (format !== 'coe') expect(again(designOf(real, { options }))).toEqual(real.map((tap) => tap + 0));
      const fractions = whole.map((word) => word / 32768);
      expect(again(designOf(fractions, { options }), { bits: 16 })).toEqual(
        format === 'wav' ? fractions : whole,
      );
    });
    fc.assert(property, { seed: 2, numRuns: 60 });
  },
);
