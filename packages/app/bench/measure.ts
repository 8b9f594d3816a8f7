import { execFileSync } from 'node:child_process';
import type { Spec } from '../src/entries/index.ts';

/** Times one design in a process of its own, after a warm-up. The memory is the whole process's peak. */
export function measure(warmUp: Spec, spec: Spec): { seconds: number; megabytes: number } {
  const program = `
    import { design } from ${JSON.stringify(new URL('../../../dist/index.js', import.meta.url))};
    await design(${JSON.stringify(warmUp)});
    const began = performance.now();
    await design(${JSON.stringify(spec)});
    console.log((performance.now() - began) / 1000, process.resourceUsage().maxRSS / 1024);`;
  const [seconds, megabytes] = execFileSync(process.execPath, ['--input-type=module'], {
    input: program,
    encoding: 'utf8',
  })
    .split(' ')
    .map(Number);
  return { seconds, megabytes };
}
