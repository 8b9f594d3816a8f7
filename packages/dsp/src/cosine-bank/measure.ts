import { dot, type Matrix, rowOf, scaled, sum, tabulate } from '@tapwright/kernels';
import { toDecibels } from '../decibels.ts';
import { bandEnergy } from '../energy.ts';
import { Spectrum } from '../spectrum.ts';
import { type BankShape, lagRange, lagSums, transferCoefficients } from './lag-sums.ts';

/** Each figure holds over the continuous band. g is the mean of the largest and the smallest |T₀|. */
export interface CosineBankFigures {
  /** The prototype's stopband peak, below its gain at frequency 0. */
  readonly attenuationDb: number;
  /** ∫|P|² dω over the stopband, with P(0) = 1. */
  readonly stopbandEnergy: number;
  /** The largest |P|, with P(0) = 1. */
  readonly peakGain: number;
  /** The largest |T₀/g − 1|, with the delay taken out. */
  readonly distortion: number;
  /** The largest |T_l|/g, for l ≥ 1. */
  readonly aliasing: number;
  /** The largest √(Σ|T_l|²)/g. */
  readonly totalAliasing: number;
  /** Signal to reconstruction error, for white noise. */
  readonly snrDb: number;
}

function gainOf(direct: Float64Array): number {
  const spectrum = new Spectrum(direct);
  return (spectrum.largest(0, Math.PI) + spectrum.smallest(0, Math.PI)) / 2;
}

/** The bank's gain g. */
export function bankGain(shape: BankShape, prototype: Float64Array): number {
  return gainOf(rowOf(transferCoefficients(shape, lagSums(shape, prototype)), 0));
}

/** The coefficients of Σ|T_l|² over l from 1 to M − 1, a cosine series in θ. */
function aliasPower(channels: number, transfer: Matrix): Float64Array {
  const lags = transfer.columns;
  const power = new Float64Array(2 * lags - 1);
  for (let l = 1; l < transfer.rows; l++) {
    const row = rowOf(transfer, l);
    for (let shift = 0; shift < lags; shift++)
      power[lags - 1 + shift] += (2 * l === channels ? 1 : 2) * dot(row.subarray(shift), row);
  }
  return tabulate(power.length, (i) => power[Math.max(i, power.length - 1 - i)]);
}

/** Filters whose magnitudes are a bank's errors at each frequency, relative to its gain. */
export interface BankErrors {
  readonly distortion: Float64Array;
  /** The power of all alias terms together. */
  readonly aliasPower: Float64Array;
}

function errorsOf(shape: BankShape, transfer: Matrix, gain: number): BankErrors {
  const distortion = scaled(rowOf(transfer, 0), 1 / gain);
  distortion[-lagRange(shape).first] -= 1;
  return { distortion, aliasPower: scaled(aliasPower(shape.channels, transfer), 1 / gain ** 2) };
}

/** Their frequency is θ = 2Mω. */
export function cosineBankErrors(shape: BankShape, prototype: Float64Array): BankErrors {
  const transfer = transferCoefficients(shape, lagSums(shape, prototype));
  return errorsOf(shape, transfer, gainOf(rowOf(transfer, 0)));
}

/** Measures a prototype at any scale. The stopband's edge is in radians. */
export function measureCosineBank(
  shape: BankShape,
  prototype: Float64Array,
  stopbandEdge: number,
): CosineBankFigures {
  const transfer = transferCoefficients(shape, lagSums(shape, prototype));
  const gain = gainOf(rowOf(transfer, 0));
  const { distortion: error, aliasPower: power } = errorsOf(shape, transfer, gain);
  let aliasing = 0;
  for (let l = 1; l < transfer.rows; l++)
    aliasing = Math.max(aliasing, new Spectrum(rowOf(transfer, l)).largest(0, Math.PI));

  const normalised = scaled(prototype, 1 / sum(prototype));
  const spectrum = new Spectrum(normalised);
  return {
    attenuationDb: -toDecibels(spectrum.largest(stopbandEdge, Math.PI)),
    stopbandEnergy: bandEnergy(normalised, stopbandEdge, Math.PI, spectrum),
    peakGain: spectrum.largest(0, Math.PI),
    distortion: new Spectrum(error).largest(0, Math.PI),
    aliasing: aliasing / gain,
    totalAliasing: Math.sqrt(new Spectrum(power).largest(0, Math.PI)),
    snrDb: -toDecibels(Math.sqrt(dot(error, error) + power[transfer.columns - 1])),
  };
}
