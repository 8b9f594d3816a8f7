// Compiles assembly/ and embeds the result as text, so that it loads alike in Node, a bundle and a browser. It is a
// character for each byte, because an AudioWorklet cannot decode base 64.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const here: string = fileURLToPath(new URL('.', import.meta.url));
const flags: string = '-O3 --enable simd --runtime stub --noAssert --use abort= --outFile simd.wasm';
let binary: Buffer | undefined;

const { error } = await asc.main(['assembly/index.ts', '--baseDir', here, ...flags.split(' ')], {
  stderr: process.stderr,
  readFile(name: string): string | null {
    const path = here + name.replace('src/portable/memory.ts', 'assembly/memory.ts');
    if (!existsSync(path)) return null;
    // AssemblyScript's imports have no extension and no `type`.
    return readFileSync(path, 'utf8').replace(/\btype (?=Index[, ]+[^= ])|\.ts(?=';)/g, '');
  },
  writeFile(name: string, contents: Uint8Array | string): void {
    if (name.endsWith('.wasm')) binary = Buffer.from(contents);
  },
});
if (error || !binary) throw new Error('The SIMD kernels did not compile.', { cause: error });

mkdirSync(`${here}generated`, { recursive: true });
writeFileSync(
  `${here}generated/simd.ts`,
  `export const simdBytes: string = ${JSON.stringify(binary.toString('latin1'))};\n`,
);
