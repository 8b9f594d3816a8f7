export { InputError } from '@tapwright/core';
export type { CosineBankFigures } from '@tapwright/dsp';
export type {
  BandProfile,
  BandSpec,
  Check,
  FirDesign,
  FirFigures,
  FirSpec,
  CosineBankDesign,
  CosineBankSpec,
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
