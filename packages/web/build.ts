// Builds what runs in a browser: the script that every report carries, and the studio's static files.
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type Metafile, type Plugin } from 'esbuild';

/** Those of all the libraries that went into a bundle. */
function licencesOf(root: string, inputs: Metafile['inputs']): string {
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

/** HiGHS asks for Node's modules only when it runs in Node, but a bundler would look for them. */
const withoutNode: Plugin = {
  name: 'without-node',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:/ }, ({ path }) => ({ path, namespace: 'unused' }));
    onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
  },
};

const sharingHighs: Plugin = {
  name: 'sharing-highs',
  setup: ({ onResolve }) => onResolve({ filter: /^highs$/ }, () => ({ path: './highs.js', external: true })),
};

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
  // The library takes this copy too when it is bundled for a browser: see "browser" in package.json.
  const highs = await build({
    ...common,
    entryPoints: { highs: fileURLToPath(import.meta.resolve('highs')) },
    outdir: studio,
    format: 'esm',
    plugins: [withoutNode],
  });
  const pages = await build({
    ...common,
    entryPoints: { studio: source('studio/main.ts'), worker: source('studio/worker.ts') },
    outdir: studio,
    format: 'esm',
    splitting: true,
    plugins: [sharingHighs],
  });
  copyFileSync(source('studio/index.html'), join(studio, 'index.html'));
  copyFileSync(fileURLToPath(import.meta.resolve('highs/runtime')), join(studio, 'highs.wasm'));
  writeFileSync(
    join(studio, 'licences.txt'),
    licencesOf(root, { ...highs.metafile.inputs, ...pages.metafile.inputs }),
  );
}
