import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, tapwright } from '../support.ts';

test('the examples in --help run', () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'spec.yaml'), 'kind: cosine-bank\nchannels: 2\ntaps: 16\n');
  const examples = [...tapwright(['--help']).stdout.matchAll(/^ {2}tapwright (.*)$/gm)];
  expect(examples.length).toBeGreaterThan(2);
  for (const [line, args] of examples) expect(tapwright(args.split(' '), { cwd }).status, line).toBe(0);
});
