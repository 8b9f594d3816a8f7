import { constants, createReadStream, type Stats } from 'node:fs';
import { access, mkdir, readFile, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { InputError } from '@tapwright/core';
import { causeOf } from './causes.ts';

export function fileError(action: string, path: string, error: unknown): InputError {
  const { code, message } = error as NodeJS.ErrnoException;
  return new InputError(`Cannot ${action} ${JSON.stringify(path)}: ${causeOf(code) ?? message}.`);
}

export function statIfThere(path: string): Promise<Stats | undefined> {
  return stat(path).catch(() => undefined);
}

/** A file's bytes, or those of standard input for "-". It stops reading as soon as there are too many. */
export async function readBytes(path: string, mostBytes: number): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  const stats = path === '-' ? undefined : await statIfThere(path);
  let length = stats?.isFile() && stats.size > mostBytes ? stats.size : 0;
  try {
    // Read at once, a large file is held only once.
    if (stats?.isFile() && stats.size > 0 && length === 0) return await readFile(path);
    for await (const chunk of (path === '-'
      ? process.stdin
      : createReadStream(path)) as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      if ((length += chunk.length) > mostBytes) break;
    }
  } catch (error) {
    throw fileError('read', path, error);
  }
  if (length > mostBytes)
    throw new InputError(
      `${JSON.stringify(path)} is larger than the limit of ${mostBytes} bytes. Check that it is the right file.`,
    );
  return Buffer.concat(chunks);
}

/** Refuses an output that is one of the inputs, by any name. */
export async function requireApart(path: string, ...inputs: readonly string[]): Promise<void> {
  const existing = await statIfThere(path);
  for (const input of existing?.isFile() ? inputs : []) {
    const source = await statIfThere(input);
    if (existing!.ino === source?.ino && existing!.dev === source.dev)
      throw new InputError(`The output ${JSON.stringify(path)} is the input itself. Name another file.`);
  }
}

/** Finds out before long work whether its result can be saved, and that it will not replace an input. */
export async function requireWritable(path: string, ...inputs: readonly string[]): Promise<void> {
  const existing = await statIfThere(path);
  if (path === '' || existing?.isDirectory() || /[/\\]$/.test(path))
    throw fileError('write', path, { code: 'EISDIR' });
  await requireApart(path, ...inputs);
  try {
    if (existing) await access(path, constants.W_OK);
    if (!existing || existing.isFile()) await access(`${dirname(path)}/`, constants.W_OK);
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** Makes a folder if it is not there, and finds out whether files can be saved in it. */
export async function requireFolder(path: string): Promise<void> {
  if ((await statIfThere(path))?.isDirectory() === false)
    throw new InputError(`${JSON.stringify(path)} is a file. Name a folder.`);
  try {
    await mkdir(path, { recursive: true });
    await access(path, constants.W_OK);
  } catch (error) {
    throw fileError('write', path, error);
  }
}
