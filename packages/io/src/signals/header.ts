import { InputError } from '@tapwright/core';
import type { ByteSource, Header, Layout } from './layout.ts';
import { isNpy, npyHeader, readNpyHeader } from './npy.ts';
import { isWav, readWavHeader, wavHeader } from './wav.ts';

/** By the file's contents, whatever its name. */
export function readHeader(source: ByteSource): Header {
  const start = source.read(0, 12);
  if (isWav(start)) return readWavHeader(source);
  if (isNpy(start)) return readNpyHeader(source);
  throw new InputError(
    `${source.name} is ${source.size === 0 ? 'empty, and so ' : ''}neither a WAV nor an .npy file. Convert it to one of those.`,
  );
}

export function headerOf(layout: Layout): Uint8Array {
  return layout.container === 'wav' ? wavHeader(layout) : npyHeader(layout);
}
