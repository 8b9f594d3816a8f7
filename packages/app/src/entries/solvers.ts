export { interiorPoint, solvers, sqp } from '@tapwright/solvers';
