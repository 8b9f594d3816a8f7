declare module 'optimization-js' {
  const library: {
    minimize_Powell(
      value: (x: number[]) => number,
      start: number[],
    ): { argument: number[]; fncvalue: number };
  };
  export default library;
}
