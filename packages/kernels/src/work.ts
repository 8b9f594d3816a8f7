/**
 * A computation that may take seconds. It yields every few milliseconds, so that whoever drives it can let
 * signals in and cancel it. Call it with `yield*` from other work, or run it at once with `finish`.
 */
export type Work<Result> = Generator<undefined, Result, void>;

export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const state = work.next();
    if (state.done) return state.value;
  }
}
