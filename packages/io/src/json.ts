import { InputError } from '@tapwright/core';
import { quote, sizeLimits } from '@tapwright/problems';
import { decodeText } from './decode.ts';

function nestingOf(text: string): number {
  let [depth, deepest, isInString] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '\\') at++;
    else if (character === '"') isInString = !isInString;
    else if (!isInString && (character === '[' || character === '{')) deepest = Math.max(deepest, ++depth);
    else if (!isInString && (character === ']' || character === '}')) depth--;
  }
  return deepest;
}

export function parseJsonFile(bytes: Uint8Array, name: string, wayOut: string): unknown {
  return parseJsonText(decodeText(bytes, name), name, wayOut);
}

/** For the files that Tapwright wrote itself, which an editor may have saved again. */
export function parseJsonText(text: string, name: string, wayOut: string): unknown {
  const deepest = nestingOf(text);
  // Each level of a network is an object and a list.
  if (deepest > 3 * sizeLimits.specNesting)
    throw new InputError(
      `${name} is nested ${deepest} deep, past the limit of ${3 * sizeLimits.specNesting}. ${wayOut}`,
    );
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${name} is not whole JSON: ${quote((error as Error).message)}. ${wayOut}`);
  }
}
