export { compare, dataProfiles, performanceProfiles } from '@tapwright/bench';
export type { CompareOptions, Comparison, Cost, Costs, Profile, Row } from '@tapwright/bench';
export { paretoFront } from '@tapwright/bench/sweep/pareto';
