import { InputError } from '@tapwright/core';

/** Text with no mark still shows its encoding, by where the zero bytes of its ASCII fall. */
function encodingOf([first, second, third, fourth]: Uint8Array): string {
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) return 'utf-32';
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

/** A text file's contents however it was saved, with plain line ends and spaces. `name` is for messages. */
export function decodeText(bytes: Uint8Array, name: string): string {
  const encoding = encodingOf(bytes);
  const refusal = new InputError(`${name} is not text in UTF-8 or UTF-16. Save it as plain UTF-8 text.`);
  if (encoding === 'utf-32') throw refusal;
  // Bytes of a legacy code page become U+FFFD. In a comment that is harmless, and anywhere else it is an error.
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.includes('\0')) throw refusal;
  return text
    .replace(/\r\n?/g, '\n')
    .replace(/\u00a0/g, ' ')
    .replace(/\cZ$/, '');
}
