import { InputError } from '@tapwright/core';
import { sizeLimits } from '@tapwright/problems';
import { controlOf, readAll, rowOf } from './controls.ts';
import { channels, type Field, sampleRate } from './fields.ts';
import type { TableJob } from './protocol.ts';

const FIELDS: readonly Field[] = [
  { ...channels, hint: 'none: a single filter' },
  sampleRate,
  { name: 'column', label: 'Column', hint: 'if there are several' },
  { name: 'decimal', label: 'Decimal mark', sort: ['point', 'comma'] },
];

/** A dropped file, and how to read it. */
export class TableForm {
  readonly #controls = FIELDS.map((field) => [field.name, controlOf(field, undefined)] as const);
  #file?: Pick<TableJob, 'name' | 'bytes'>;

  constructor(root: HTMLElement) {
    root.append(...this.#controls.map(([, control], i) => rowOf(FIELDS[i].label, control)));
  }

  async take(file: File): Promise<void> {
    const name = JSON.stringify(file.name);
    if (file.size > sizeLimits.coefficientBytes)
      throw new InputError(
        `${name} is larger than the limit of ${sizeLimits.coefficientBytes} bytes. Check that it is the right file.`,
      );
    const buffer = await file
      .arrayBuffer()
      .catch(() =>
        Promise.reject(new InputError(`${name} cannot be read. Drop one file, and not a folder.`)),
      );
    this.#file = { name: file.name, bytes: new Uint8Array(buffer) };
  }

  job(type: TableJob['type']): TableJob {
    const { column, ...rest }: { column?: string | number } = readAll(this.#controls);
    return {
      type,
      ...this.#file!,
      options: { ...rest, ...(column !== undefined && { column: String(column) }) },
    };
  }
}
