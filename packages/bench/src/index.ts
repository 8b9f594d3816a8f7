export * from './compare.ts';
export * from './profiles.ts';
export * from './row.ts';
export * from './suites/built-in.ts';
export * from './suites/suite.ts';
export type { TimingOptions } from './timing.ts';
export * from './trial.ts';
