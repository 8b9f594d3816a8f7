export { InputError } from '@tapwright/core';
export type { CosineBankFigures, NetworkNode, Subfilters } from '@tapwright/dsp';
export type {
  BandProfile,
  BandSpec,
  Check,
  FirDesign,
  FirFigures,
  FirSpec,
  CosineBankDesign,
  CosineBankSpec,
  MaskingDesign,
  MaskingFigures,
  MaskingSpec,
  Design,
  DesignOf,
  DesignOptions,
  Plugin,
  Progress,
  Run,
  Spec,
} from '@tapwright/problems';
export { formatDesign } from '@tapwright/io/designs';
export { design, type SpecWithSolver } from '../design.ts';
export * from './runtime.ts';
