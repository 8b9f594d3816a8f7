import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

/** A file of the build, found through the package's own name, since the bundler may move this code. */
export function builtFile(path: string): URL {
  return new URL(
    `dist/${path}`,
    pathToFileURL(createRequire(import.meta.url).resolve('tapwright/package.json')),
  );
}
