// A 32 × 512 bank in the studio, beside the same design on the command line. It needs Chromium.
import { execFileSync } from 'node:child_process';
import { fragmentOf } from '@tapwright/web/studio/link';
import { withStudio } from './browser.ts';
import { cli, secondsOf, spreadOf } from './measure.ts';

const ratios: number[] = [];
await withStudio(async (browser, url) => {
  while (ratios.length < 5) {
    const page = await browser.newPage();
    await page.goto(url + fragmentOf({ kind: 'cosine-bank', channels: 32, taps: 512 }));
    // The page's own clock covers the start of its worker and the plots, and leaves out the opening of the tab.
    const status = await page.locator('#status', { hasText: 'Done' }).textContent();
    const seconds = Number(/[\d.]+/.exec(status!)![0]);
    await page.close();
    ratios.push(
      seconds /
        secondsOf(() =>
          execFileSync(process.execPath, [cli, ...'design cosine-bank --channels 32 --taps 512'.split(' ')]),
        ),
    );
  }
});
console.log(`The studio takes ${spreadOf(ratios)} times as long as the command line.`);
