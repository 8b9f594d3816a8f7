import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type Browser, chromium } from 'playwright-core';
import { cli } from './measure.ts';

/** Serves the studio, and starts the Chromium that is on the path. */
export async function withStudio(work: (browser: Browser, url: string) => Promise<void>): Promise<void> {
  const browser = await chromium.launch({
    executablePath: execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
  });
  const server = spawn(process.execPath, [cli, 'studio', '--port', '0']);
  try {
    await work(browser, /http:\S+/.exec(String(await once(server.stdout, 'data')))![0]);
  } finally {
    server.kill();
    await browser.close();
  }
}
