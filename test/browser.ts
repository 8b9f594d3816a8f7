import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { findProgram, launch, until } from './support.ts';

export const browserPath = findProgram('chromium');

/** Gives a function that opens a page. A console error, or a request to anywhere else, fails the test. */
export function useBrowser() {
  let starting;
  afterAll(async () => (await starting)?.close());
  return async (url, options = {}) => {
    const browser = await (starting ??= chromium.launch({ executablePath: browserPath }));
    const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, ...options });
    const home = url.startsWith('file:') ? url : `${new URL(url).origin}/`;
    const faults = [];
    context.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    context.on('weberror', (error) => faults.push(error.error().stack));
    context.on(
      'request',
      (request) =>
        request
          .url()
          .replace(/^blob:/, '')
          .startsWith(home) || faults.push(request.url()),
    );
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    const page = await context.newPage();
    page.setDefaultTimeout(60_000);
    await page.goto(url);
    return page;
  };
}

/** The titles of the plots that have a coloured curve on their canvas. */
export function drawnPlots(page, within = 'body') {
  // One call, because a live plot may be replaced between two.
  return page.evaluate(
    (within) =>
      [...document.querySelectorAll(`${within} figure`)].flatMap((figure) => {
        const canvas = figure.querySelector('canvas');
        const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        const isDrawn = data.some(
          (red, i) => i % 4 === 0 && data[i + 3] > 100 && Math.abs(red - data[i + 2]) > 100,
        );
        return isDrawn ? figure.querySelector('h2').textContent : [];
      }),
    within,
  );
}

/** Starts the studio's server, and gives its address. */
export async function serve() {
  const run = launch(['studio', '--port', '0']);
  return until(() => /http:\S+/.exec(run.output)?.[0]);
}

/** Waits for the studio to finish a design. */
export const done = (page) => page.locator('#status', { hasText: 'Done' }).waitFor();
