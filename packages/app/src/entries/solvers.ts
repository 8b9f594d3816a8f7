export { interiorPoint, remez, solvers, sqp } from '@tapwright/solvers';
