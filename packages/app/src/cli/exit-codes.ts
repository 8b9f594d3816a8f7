export const exitCodes = { met: 0, missed: 1, badInput: 2, defect: 70, interrupted: 130 } as const;
