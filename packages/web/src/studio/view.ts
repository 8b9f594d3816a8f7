import { layOut } from '../layout.ts';
import { type Page, plotsOf } from '../page.ts';
import { overlaid } from '../pages/curves.ts';
import { type Chart, mountPlots } from '../viewer/chart.ts';
import { button } from '../viewer/elements.ts';

/** With the current design, as many as there are colours. */
const MOST_PINS = 6;

export class PageView {
  readonly #root: HTMLElement;
  #charts: Chart[] = [];

  constructor(root: HTMLElement) {
    this.#root = root;
  }

  show(page?: Page): void {
    for (const chart of this.#charts) chart.destroy();
    this.#root.hidden = !page;
    this.#root.innerHTML = page ? layOut(page).html : '';
    this.#charts = page ? mountPlots(this.#root, plotsOf(page)) : [];
  }
}

/** Earlier results, which are drawn under the current one. */
export class Pins {
  readonly #root: HTMLElement;
  readonly #onChange: () => void;
  #pins: { readonly name: string; readonly page: Page }[] = [];
  #count: number = 0;

  constructor(root: HTMLElement, onChange: () => void) {
    [this.#root, this.#onChange] = [root, onChange];
  }

  #set(pins: { readonly name: string; readonly page: Page }[]): void {
    this.#pins = pins;
    this.#root.replaceChildren(
      ...pins.map((pin) =>
        button(
          `${pin.name}: ${pin.page.title} ×`,
          () => this.#set(pins.filter((other) => other !== pin)),
          `Unpin ${pin.name}`,
        ),
      ),
    );
    this.#onChange();
  }

  add(page: Page): void {
    if (!this.#pins.some((pin) => pin.page === page))
      this.#set([...this.#pins, { name: `pin ${++this.#count}`, page }].slice(-MOST_PINS));
  }

  under(page: Page): Page {
    const layers = this.#pins
      .filter((pin) => pin.page !== page)
      .map(({ name, page: pinned }) => ({
        name,
        blocks: plotsOf(pinned).filter(({ title }) => title !== 'Convergence'),
      }));
    const strangers = layers.filter(
      ({ blocks }) =>
        !plotsOf(page).some(({ title, x }) => blocks[0].title === title && blocks[0].x.unit === x.unit),
    );
    const notes = strangers.map(
      ({ name }) =>
        `${name} is of another kind, or has another unit of frequency, so its response is not overlaid.`,
    );
    return {
      ...page,
      warnings: [...(page.warnings ?? []), ...notes],
      blocks: overlaid([{ name: 'current', blocks: page.blocks }, ...layers]),
    };
  }
}
