// Tapwright as users get it: installed by npm outside the checkout, from a tarball and from a git URL.
import { execFileSync, spawn } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import esbuild from 'esbuild';
import { build, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import manifest from '../../package.json';
import { browserPath, useBrowser } from '../browser.ts';
import { root, until } from '../support.ts';

const scratch = mkdtempSync(join(tmpdir(), 'tapwright-'));
const source = join(scratch, 'source');
// pnpm hands its settings to what it runs, and npm would take them for its own.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_(user_agent|verify|frozen))/.test(name),
  ),
);
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
const subpaths = Object.entries(manifest.exports).flatMap(([path, { types }]) =>
  types ? `tapwright${path.slice(1)}` : [],
);

const open = useBrowser();

afterAll(() => rmSync(scratch, { recursive: true, force: true }), 120_000);

/** A repository of the files as they stand, whether they are committed or not. */
function gitUrl() {
  for (const file of run(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split(
    '\0',
  ))
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(source, file));
  run(source, 'git', 'init');
  run(source, 'git', 'add', '.');
  run(
    source,
    'git',
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '--message',
    'Copy',
  );
  return `git+${pathToFileURL(source)}`;
}

/** Packed from a copy without scripts, because a build would take `dist` away from the other tests. */
function tarball() {
  const copy = join(scratch, 'packed');
  for (const name of [...manifest.files, 'README.md', 'LICENSE'])
    cpSync(join(root, name), join(copy, name), { recursive: true });
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  return join(copy, run(copy, 'npm', 'pack', '--silent').trim());
}

describe.each([tarball, gitUrl].map((origin) => [origin.name, origin]))(
  'installed from a %s',
  (name, origin) => {
    const project = join(scratch, name);
    const tapwright = (line) => run(project, 'npx', '--no', 'tapwright', ...line.split(' '));
    beforeAll(() => {
      mkdirSync(project);
      writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
      run(project, 'npm', 'install', '--no-audit', '--no-fund', origin());
    }, 900_000);

    test('it designs, reports and sweeps', () => {
      expect(
        tapwright('design lowpass --pass 0.2 --stop 0.4 --taps 21 --solver highs --report a.html'),
      ).toContain('solver highs');
      expect(readFileSync(join(project, 'a.html'), 'utf8')).toContain('uPlot');
      expect(tapwright('sweep cosine-bank --channels 2 --vary taps=8:16:4 --out sweep')).toContain('3 met');
    });

    test('it serves the studio', async () => {
      const server = spawn(join(project, 'node_modules/.bin/tapwright'), ['studio', '--port', '0']);
      onTestFinished(() => server.kill());
      let output = '';
      server.stdout.on('data', (text) => (output += text));
      const url = await until(() => /http:\S+/.exec(output)?.[0]);
      for (const file of ['', 'studio.js', 'worker.js']) expect((await fetch(url + file)).status).toBe(200);
    });

    test('every subpath loads', () => {
      const program = `
      for (const name of ${JSON.stringify(subpaths)}) await import(name);
      const { design } = await import('tapwright');
      const { title } = (await import('node:module')).createRequire(import.meta.url)('tapwright/spec.schema.json');
      console.log(title, (await design({ kind: 'cosine-bank', channels: 2, taps: 8 })).status);`;
      writeFileSync(join(project, 'load.js'), program);
      expect(run(project, process.execPath, 'load.js')).toBe('A Tapwright spec met\n');
    });

    test.each(['--module nodenext', '--module esnext --moduleResolution bundler'])(
      'its types hold under %s',
      (flags) => {
        const program = `
      ${subpaths.map((path, i) => `export * as entry${i} from '${path}';`).join('\n')}
      import { design } from 'tapwright';
      import { linear, solve, type Problem } from 'tapwright/core';
      import type { Plugin } from 'tapwright/problems';
      import { sqp } from 'tapwright/solvers';
      const plugin: Plugin = { methods: [{ kind: 'fir', name: 'zero', summary: '', design: ({ bands }) => new Float64Array(bands.length) }] };
      export const filter: Float64Array = (await design({ kind: 'fir', bands: [], solver: sqp }, { plugins: [plugin] })).taps;
      export const taps: Float64Array = (await design({ kind: 'cosine-bank', channels: 8, taps: 64 })).prototype;
      // @ts-expect-error
      await design({ kind: 'cosine-bank', channels: 8, tapz: 64 });
      const problem: Problem = { name: 'line', start: taps, objective: linear(taps) };
      export const best: number = (await solve(problem, sqp)).objective;`;
        writeFileSync(join(project, 'use.ts'), program);
        const args = `--noEmit --strict --target es2022 --skipDefaultLibCheck ${flags} use.ts`.split(' ');
        expect(run(project, process.execPath, join(root, 'node_modules/typescript/bin/tsc'), ...args)).toBe(
          '',
        );
      },
    );

    test.skipIf(!browserPath)('it bundles for a browser with no shims, and runs there', async () => {
      const program = `
      ${subpaths.map((path, i) => `import * as entry${i} from '${path}'; globalThis.entry${i} = entry${i};`).join('\n')}
      import { design } from 'tapwright';
      import { compare } from 'tapwright/bench';
      const spec = { kind: 'fir', taps: 11, bands: [{ from: 0, to: 0.2, gain: 1 }, { from: 0.5, to: 1, gain: 0 }] };
      Promise.all([design(spec), compare(spec, { solvers: ['highs', 'glpk'], repeats: 2 })])
        .then(([{ figures }, { rows, refused }]) => [(rows[0].figures.error / figures.error).toFixed(3), rows[0].repeats, refused[0].solver], (error) => [error])
        .then((words) => (document.body.textContent = words.join(' ')));`;
      writeFileSync(join(project, 'page.js'), program);
      writeFileSync(
        join(project, 'index.html'),
        '<!doctype html><link rel="icon" href="data:,"><script type="module" src="page.js"></script>',
      );
      // esbuild fails on any of Node's modules, where Vite would put an empty one in its place.
      await esbuild.build({
        absWorkingDir: project,
        entryPoints: ['page.js'],
        bundle: true,
        format: 'esm',
        write: false,
        logLevel: 'silent',
      });
      const settings = { root: project, configFile: false, logLevel: 'error' };
      await build(settings);
      const server = await preview({ ...settings, preview: { host: '127.0.0.1', port: 0 } });
      onTestFinished(() => server.close());
      const page = await open(server.resolvedUrls.local[0]);
      expect(await page.locator('body', { hasText: /./ }).textContent()).toBe('1.000 2 glpk');
    });

    test('nothing with it is built on install, or under the GPL', () => {
      const { packages } = JSON.parse(readFileSync(join(project, 'package-lock.json'), 'utf8'));
      const others = Object.entries(packages).filter(([path]) => path && path !== 'node_modules/tapwright');
      expect(others.length).toBeGreaterThan(5);
      expect(
        others.filter(
          ([, { license, hasInstallScript }]) => hasInstallScript || !/^(MIT|ISC|BSD|Apache)/.test(license),
        ),
      ).toEqual([]);
      const dist = join(project, 'node_modules/tapwright/dist');
      const scripts = readdirSync(dist, { recursive: true }).filter((file) => file.endsWith('.js'));
      // GLPK's own code defines this constant. Tapwright's never names it.
      expect(readFileSync(join(root, 'node_modules/glpk.js/dist/glpk.js'), 'utf8')).toContain('GLP_UNDEF');
      expect(scripts.filter((file) => readFileSync(join(dist, file), 'utf8').includes('GLP_UNDEF'))).toEqual(
        [],
      );
      expect(() => tapwright('design lowpass --pass 0.2 --stop 0.4 --taps 21 --solver glpk')).toThrow(
        'npm install glpk.js',
      );
    });
  },
);
