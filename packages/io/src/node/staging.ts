// Outputs are built in a hidden folder beside their place, and moved in only once they are whole.
import { createReadStream, createWriteStream, type Stats } from 'node:fs';
import { mkdir, mkdtemp, open, readdir, realpath, rename, rm, rmdir, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileError, statIfThere } from './files.ts';

function blaming<Value>(path: string, work: Promise<Value>): Promise<Value> {
  return work.catch((error: unknown) => Promise.reject(fileError('write', path, error)));
}

async function staged<Value>(
  parent: string,
  shown: string,
  work: (folder: string) => Promise<Value>,
): Promise<Value> {
  const folder = await blaming(shown, mkdtemp(join(parent, '.tapwright-')));
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** The draft is on the disk before it takes the old file's place, rights and, if that is allowed, owner. */
async function moveIn(draft: string, target: string, old?: Stats): Promise<void> {
  const file = await open(draft, 'r+');
  try {
    if (old) await file.chown(old.uid, old.gid).catch(() => undefined);
    if (old) await file.chmod(old.mode).catch(() => undefined);
    await file.sync();
  } finally {
    await file.close();
  }
  await rename(draft, target);
}

/** `build` writes the path that it is given. A pipe or a device gets a copy, since a rename would replace it. */
export async function buildFile<Value>(
  path: string,
  build: (draft: string) => Promise<Value>,
): Promise<Value> {
  const old = await statIfThere(path);
  const isDevice = old?.isFile() === false;
  const target = await realpath(path).catch(() => path);
  return staged(isDevice ? tmpdir() : dirname(target), path, async (folder) => {
    const draft = join(folder, 'draft');
    const value = await build(draft);
    await blaming(
      path,
      isDevice ? pipeline(createReadStream(draft), createWriteStream(path)) : moveIn(draft, target, old),
    );
    return value;
  });
}

/**
 * Replaces a file all at once, or not at all. The package write-file-atomic would not do: it writes once, and takes
 * the short write of a disk that fills for a whole one.
 */
export function writeWhole(path: string, contents: string | Uint8Array): Promise<void> {
  return buildFile(path, (draft) => blaming(path, writeFile(draft, contents)));
}

/** `build` fills the folder that it is given. Its files then go in, in order of name, once the `stale` ones are gone. */
export async function buildFolder(
  path: string,
  stale: readonly string[],
  build: (draft: string) => Promise<void>,
): Promise<void> {
  const created = await blaming(path, mkdir(resolve(path), { recursive: true }));
  try {
    await staged(path, path, async (folder) => {
      await build(folder);
      for (const name of stale) await blaming(path, rm(join(path, name), { force: true }));
      for (const name of (await readdir(folder)).sort())
        await blaming(path, rename(join(folder, name), join(path, name)));
    });
  } catch (error) {
    for (let folder = resolve(path); created && folder.startsWith(created); folder = dirname(folder))
      await rmdir(folder).catch(() => undefined);
    throw error;
  }
}
