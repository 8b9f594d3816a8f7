export { describeMiss } from './checks.ts';
export type { CosineBankDesign } from './cosine-bank/kind.ts';
export type { CosineBankSpec } from './cosine-bank/spec.ts';
export * from './design.ts';
export type * from './design-file.ts';
export * from './format.ts';
export * from './limits.ts';
export type { DesignContext, Method } from './method.ts';
export { pick, suggestion } from './spec/suggest.ts';
