import { InputError } from '@tapwright/core';
import { quote } from '@tapwright/problems';
import { decodeText } from './decode.ts';

export function parseJsonFile(bytes: Uint8Array, name: string, wayOut: string): unknown {
  return parseJsonText(decodeText(bytes, name), name, wayOut);
}

/** For the files that Tapwright wrote itself, which an editor may have saved again. */
export function parseJsonText(text: string, name: string, wayOut: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${name} is not whole JSON: ${quote((error as Error).message)}. ${wayOut}`);
  }
}
