import { InputError } from '@tapwright/core';
import { catalogueOf, defaultSolverOf, type Plan, planOf, type Spec } from '@tapwright/problems';
import { solvers } from '@tapwright/solvers';
import { button, element } from '../viewer/elements.ts';
import { type Control, controlOf, faultLine, readAll, rowOf } from './controls.ts';
import { bandFields, type Field, forms, options, sampleRate } from './fields.ts';
import { presets } from './presets.ts';
import type { Misfit } from './protocol.ts';

type Draft = Readonly<Record<string, unknown>>;

const catalogue = catalogueOf(solvers);

/** Throws an `InputError` for a bad one. */
export function checkSpec(spec: unknown): Plan {
  return planOf(catalogue, spec);
}

export class SpecForm {
  readonly #root: HTMLElement;
  readonly #onEdit: () => void;
  readonly #general: HTMLElement = faultLine();
  #controls = new Map<string, Control>();
  #bands?: Map<string, Control>[];

  constructor(root: HTMLElement, onEdit: () => void) {
    [this.#root, this.#onEdit] = [root, onEdit];
    root.oninput = ({ target }): void => {
      const { name, value } = target as HTMLInputElement;
      if (name === 'kind') this.#change(presets.find(({ spec }) => spec.kind === value)!.spec, 'select');
      else onEdit();
    };
  }

  /** Building the form again loses the focus, so it is given to the first element that matches. */
  #change(spec: object, focus: string): void {
    this.show(spec);
    this.#root.querySelector<HTMLElement>(focus)?.focus();
    this.#onEdit();
  }

  #bandTable(bands: readonly Draft[]): HTMLElement {
    const edit = (change: (now: readonly Draft[]) => Draft[]) => (): void => {
      const spec = this.#read();
      this.#change({ ...spec, bands: change(spec.bands as Draft[]) }, 'fieldset > button');
    };
    this.#bands = [];
    const rows = bands.map((band, i) => {
      const fault = faultLine();
      const controls = new Map(
        bandFields.map((field) => [field.name, controlOf(field, band[field.name], fault)]),
      );
      this.#bands!.push(controls);
      const inputs = bandFields.map(({ name, label }) =>
        Object.assign(controls.get(name)!.input, { ariaLabel: `Band ${i + 1}: ${label}` }),
      );
      return element(
        'div',
        { className: 'band' },
        ...inputs,
        button(
          '×',
          edit((now) => now.toSpliced(i, 1)),
          `Remove band ${i + 1}`,
        ),
        fault,
      );
    });
    const header = element(
      'div',
      { className: 'band', ariaHidden: 'true' },
      ...bandFields.map(({ label }) => element('span', {}, label)),
    );
    return element(
      'fieldset',
      {},
      element('legend', {}, 'Bands'),
      header,
      ...rows,
      button(
        'Add a band',
        edit((now) => [...now, {}]),
      ),
    );
  }

  show(given: object): void {
    const spec = given as Draft;
    const { fields, hasBands } = forms[spec.kind as Spec['kind']];
    const names = (parts: readonly { readonly name: string }[]): string[] => parts.map(({ name }) => name);
    [this.#controls, this.#bands] = [new Map<string, Control>(), undefined];
    const row = (field: Field): HTMLElement => {
      this.#controls.set(field.name, controlOf(field, spec[field.name]));
      return rowOf(field.label, this.#controls.get(field.name)!);
    };
    this.#root.replaceChildren(
      row({ name: 'kind', label: 'Kind', sort: Object.keys(forms) }),
      row(sampleRate),
      ...(hasBands ? [this.#bandTable(spec.bands as Draft[])] : []),
      ...fields.map(row),
      row({
        name: 'method',
        label: 'Method',
        sort: names(catalogue.kinds.find(({ name }) => name === spec.kind)!.methods),
      }),
      row({ name: 'solver', label: 'Solver', sort: names(solvers) }),
      row(options),
      this.#general,
    );
    this.#menu('kind').remove(0);
    for (const option of this.#menu('kind').options) option.text = forms[option.value as Spec['kind']].label;
  }

  #menu(name: string): HTMLSelectElement {
    return this.#controls.get(name)!.input as HTMLSelectElement;
  }

  #read(): Draft {
    return { ...readAll(this.#controls), ...(this.#bands && { bands: this.#bands.map(readAll) }) };
  }

  /** Puts each line of an error beside the field that it names first. */
  blame(message: string): void {
    const paths = [
      ...this.#controls,
      ...(this.#bands ?? []).flatMap((band, i) =>
        [...band].map(([name, control]) => [`bands[${i}].${name}`, control] as const),
      ),
    ];
    for (const [, { input, fault }] of paths) [input.ariaInvalid, fault.textContent] = [null, ''];
    this.#general.textContent = '';
    for (const line of message.split('\n').filter(Boolean)) {
      const words = line.match(/bands\[\d+\](\.\w+)?|\w+/g) ?? [];
      const control = words.flatMap((word) =>
        paths.filter(([path]) => path === word || path === `${word}.from`),
      )[0]?.[1];
      if (control) control.input.ariaInvalid = 'true';
      (control?.fault ?? this.#general).append(`${line}\n`);
    }
  }

  /** The spec, or `undefined` once its faults are shown. */
  check(): Spec | undefined {
    try {
      const { spec, method } = checkSpec(this.#read());
      this.blame('');
      this.#menu('method').options[0].text = spec.method ? 'default' : `default: ${method.name}`;
      this.#menu('solver').options[0].text = `default: ${defaultSolverOf(method, spec) ?? 'none'}`;
      const known = Object.entries(method.options ?? {});
      Object.assign(this.#controls.get('options')!.input, {
        placeholder: known.length > 0 ? `${known[0][0]}: …` : 'it has none',
        title: known.map((option) => option.join(': ')).join('\n'),
      });
      return spec;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return void this.blame(error.message);
    }
  }

  mark({ menu, name, reason }: Misfit): void {
    const option = [...this.#menu(menu).options].find(({ value }) => value === name);
    if (!option) return;
    Object.assign(option, {
      disabled: reason !== undefined,
      title: reason ?? '',
      text: reason ? `${name}: ${reason.split(/(?<=\.) /)[0]}` : name,
    });
    if (reason && option.selected) this.blame(`${menu} ${name} does not fit. ${reason}`);
  }
}
