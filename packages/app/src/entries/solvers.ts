export * from '@tapwright/solvers';
