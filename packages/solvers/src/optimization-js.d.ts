declare module 'optimization-js' {
  const library: {
    minimize_Powell(
      value: (x: number[]) => number,
      start: number[],
    ): { argument: number[]; fncvalue: number };
    minimize_L_BFGS(
      value: (x: number[]) => number,
      gradient: (x: number[]) => number[],
      start: number[],
    ): { argument: number[]; fncvalue: number };
  };
  export default library;
}
