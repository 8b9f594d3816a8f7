// Builds what runs in a browser: the script that every report carries, and the studio's static files.
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { build, type Metafile } from 'esbuild';

/** Those of all the libraries that went into a bundle. */
function licencesOf(root: string, { inputs }: Metafile): string {
  const folders = new Set(
    Object.keys(inputs).flatMap((path) => /^[^(].*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  return [...folders]
    .sort()
    .flatMap((folder) =>
      readdirSync(resolve(root, folder))
        .filter((name) => /^licen[cs]e/i.test(name))
        .map(
          (name) =>
            `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(resolve(root, folder, name), 'utf8')}`,
        ),
    )
    .join('\n\n');
}

export async function buildPages(root: string): Promise<void> {
  const source = (path: string): string => join(root, 'packages/web/src', path);
  const common = {
    absWorkingDir: root,
    tsconfig: 'tsconfig.json',
    bundle: true,
    minify: true,
    target: 'es2022',
    metafile: true,
  } as const;
  const plots = readFileSync(join(root, 'node_modules/uplot/LICENSE'), 'utf8');
  await build({
    ...common,
    entryPoints: { viewer: source('viewer/main.ts') },
    outdir: 'dist/report',
    banner: { js: `/* uPlot\n${plots}*/` },
  });

  const studio = join(root, 'dist/studio');
  const { metafile } = await build({
    ...common,
    entryPoints: { studio: source('studio/main.ts'), worker: source('studio/worker.ts') },
    outdir: studio,
    format: 'esm',
    splitting: true,
    // GLPK is under the GPL. HiGHS asks for Node's modules only when it runs in Node.
    external: ['glpk.js/node', 'node:*'],
  });
  copyFileSync(source('studio/index.html'), join(studio, 'index.html'));
  copyFileSync(
    createRequire(join(root, 'package.json')).resolve('highs/runtime'),
    join(studio, 'highs.wasm'),
  );
  writeFileSync(join(studio, 'licences.txt'), licencesOf(root, metafile));
}
