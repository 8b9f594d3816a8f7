import { element } from '../viewer/elements.ts';
import { type Field, textOf, valueOf } from './fields.ts';

/** An input, and the place beside it for what is wrong with it. */
export interface Control {
  readonly input: HTMLInputElement | HTMLSelectElement;
  readonly fault: HTMLElement;
  read(): unknown;
}

let made = 0;

export function faultLine(): HTMLElement {
  return element('p', { className: 'fault', id: `fault-${made++}` });
}

export function controlOf(field: Field, value: unknown, fault: HTMLElement = faultLine()): Control {
  const { name, hint = '', sort } = field;
  const shared = { name, id: `field-${made++}` };
  const withInput = (input: Control['input'], read: Control['read']): Control => {
    input.setAttribute('aria-describedby', fault.id);
    return { input, fault, read };
  };
  if (typeof sort === 'object') {
    const menu = element(
      'select',
      shared,
      new Option('default', ''),
      ...sort.map((choice) => new Option(choice, choice)),
    );
    menu.value = textOf(value);
    return withInput(menu, () => menu.value || undefined);
  }
  const input = element(
    'input',
    sort === 'switch'
      ? { ...shared, type: 'checkbox', checked: value === true }
      : { ...shared, value: textOf(value), placeholder: hint, spellcheck: false },
  );
  // What was never touched is given back as it came, so a link's spec is the one that is designed.
  const first = input.value;
  return withInput(input, () =>
    sort === 'switch'
      ? input.checked || (value === false ? value : undefined)
      : input.value === first
        ? value
        : valueOf(field, input.value),
  );
}

export function rowOf(label: string, { input, fault }: Control): HTMLElement {
  return element('div', { className: 'field' }, element('label', { htmlFor: input.id }, label), input, fault);
}

/** Without the fields that are empty. */
export function readAll(controls: Iterable<readonly [string, Control]>): Record<string, unknown> {
  return Object.fromEntries(
    [...controls]
      .map(([name, control]) => [name, control.read()] as const)
      .filter(([, value]) => value !== undefined),
  );
}
