export * from './deal.ts';
export * from './entries.ts';
export * from './gauss.ts';
export * from './maxima.ts';
export * from './tridiagonal.ts';
export * from './fourier.ts';
