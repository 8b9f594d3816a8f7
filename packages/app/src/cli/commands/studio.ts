import { once } from 'node:events';
import { readdir, readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '@tapwright/core';
import { parseCount } from '../flag-values.ts';
import { builtFile } from '../installed.ts';

export interface StudioFlags {
  readonly port: string;
}

const HOST = '127.0.0.1';
const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.wasm': 'application/wasm',
};

export async function runStudio(flags: StudioFlags): Promise<void> {
  const port = parseCount('--port', flags.port, 0, 65_535);
  const folder = fileURLToPath(builtFile('studio'));
  // A request only ever picks from this table, so no path can lead out of the folder.
  const files = new Map<string, Buffer>();
  for (const name of await readdir(folder)) files.set(`/${name}`, await readFile(join(folder, name)));

  const server = createServer(({ method, url = '/' }, response) => {
    const path = url.split('?')[0].replace(/^\/$/, '/index.html');
    const status = method !== 'GET' && method !== 'HEAD' ? 405 : files.has(path) ? 200 : 404;
    const type = (status === 200 && TYPES[extname(path)]) || 'text/plain; charset=utf-8';
    response.writeHead(status, {
      'Content-Type': type,
      'X-Content-Type-Options': 'nosniff',
      'Cache-Control': 'no-cache',
    });
    response.end(status === 200 ? files.get(path) : 'The studio has no such page.\n');
  });
  await once(server.listen(port, HOST), 'listening').catch(({ code, message }: NodeJS.ErrnoException) => {
    const cause = code === 'EADDRINUSE' ? 'is already in use' : `cannot be used (${message})`;
    throw new InputError(
      `Port ${port} ${cause}. Give another with --port, or --port 0 for any that is free.`,
    );
  });
  console.log(`The studio is at http://${HOST}:${(server.address() as AddressInfo).port}/`);
  console.error(`Ctrl-C stops it. To host it elsewhere, copy the files in ${folder}.`);
}
