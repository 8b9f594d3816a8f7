/** The caller's input is at fault. The message names the cause and a way out, and needs no stack trace. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}
