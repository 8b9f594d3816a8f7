import { InputError } from '@tapwright/core';
import { quote } from '@tapwright/problems';
import { decodeText } from './decode.ts';

/** For the files that Tapwright wrote itself, which an editor may have saved again. */
export function parseJsonFile(bytes: Uint8Array, name: string, wayOut: string): unknown {
  const text = decodeText(bytes, name);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${name} is not whole JSON: ${quote((error as Error).message)}. ${wayOut}`);
  }
}
