// Compiles assembly/ and embeds the result as text, so that it loads alike in Node, a bundle and a browser.
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const here: string = fileURLToPath(new URL('.', import.meta.url));
const flags: string = '-O3 --enable simd --runtime stub --noAssert --use abort= --outFile simd.wasm';
let binary: Buffer | undefined;

const { error } = await asc.main(['assembly/index.ts', '--baseDir', here, ...flags.split(' ')], {
  stderr: process.stderr,
  writeFile(name: string, contents: Uint8Array | string): void {
    if (name.endsWith('.wasm')) binary = Buffer.from(contents);
  },
});
if (error || !binary) throw new Error('The SIMD kernels did not compile.', { cause: error });

mkdirSync(`${here}generated`, { recursive: true });
writeFileSync(
  `${here}generated/simd.ts`,
  `export const simdBase64: string = '${binary.toString('base64')}';\n`,
);
