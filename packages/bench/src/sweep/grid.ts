// The points of a sweep: every combination of the values of a few fields.
import { InputError } from '@tapwright/core';
import { quote, sizeLimits } from '@tapwright/problems';

export type Value = number | string | boolean;

export interface Variation {
  /** Such as `taps`, `bands[1].from` or `options.paths`. */
  readonly field: string;
  readonly values: readonly Value[];
}

export interface SweepPoint {
  /** One for each variation. */
  readonly values: readonly Value[];
  readonly spec: unknown;
}

function requireFew(count: number): void {
  if (!(count <= sizeLimits.sweepPoints))
    throw new InputError(
      `The sweep has ${count} points, past the limit of ${sizeLimits.sweepPoints}. Take larger steps, or fewer fields.`,
    );
}

/** Both ends are included, and no value carries the round-off of the steps. */
export function rangeOf(from: number, to: number, step: number): number[] {
  const steps = from === to ? 0 : Math.abs(to - from) / Math.abs(step);
  if (!Number.isFinite(steps) || (to > from && step < 0))
    throw new InputError(
      `A step of ${step} does not lead from ${from} to ${to}. Write from:to:step, such as 64:512:32.`,
    );
  const count = Math.ceil(steps - 1e-9);
  requireFew(count + 1);
  const [stride, digits] = [
    Math.sign(to - from) * Math.abs(step),
    12 - Math.floor(Math.log10(Math.max(Math.abs(from), Math.abs(to), 1e-80))),
  ];
  return [
    ...Array.from({ length: count }, (_, i) => Number((from + i * stride).toFixed(Math.max(0, digits)))),
    to,
  ];
}

function keysOf(field: string): string[] {
  if (!/^[a-z]\w*(\.[a-z\d]\w*|\[\d+\])*$/i.test(field))
    throw new InputError(
      `${quote(field)} is no field of a spec. Write one like taps, bands[1].from or options.paths.`,
    );
  return field.match(/\w+/g)!;
}

function withValue(holder: unknown, [key, ...rest]: readonly string[], value: Value, field: string): unknown {
  if (key === undefined) return value;
  if (Array.isArray(holder) && /^\d+$/.test(key) && Number(key) < holder.length)
    return holder.with(Number(key), withValue(holder[Number(key)], rest, value, field));
  const fields = (holder ?? {}) as Readonly<Record<string, unknown>>;
  if (typeof fields !== 'object' || Array.isArray(fields) || /^\d/.test(key))
    throw new InputError(`The spec has no place for ${field}. Check the path; lists count from 0.`);
  return {
    ...fields,
    [key]: withValue(Object.hasOwn(fields, key) ? fields[key] : undefined, rest, value, field),
  };
}

/** Points are made when they are asked for. The last field varies fastest. */
export class Grid {
  readonly variations: readonly Variation[];
  readonly size: number;
  readonly #base: unknown;
  readonly #keys: readonly string[][];

  constructor(base: unknown, variations: readonly Variation[]) {
    this.#base = base;
    this.#keys = variations.map(({ field }) => keysOf(field));
    this.variations = variations.map(({ field, values }) => ({ field, values: [...new Set(values)] }));
    this.size = this.variations.reduce((count, { values }) => count * values.length, 1);
    requireFew(this.size);
    const paths = this.#keys.map((keys) => keys.join('.'));
    const twice = variations.find((_, i) => paths.indexOf(paths[i]) < i);
    if (twice) throw new InputError(`${twice.field} is varied twice. Give all its values in one list.`);
    if (this.size === 0 || variations.length === 0)
      throw new InputError('There is nothing to vary. Give a field and its values.');
    this.at(0);
  }

  at(index: number): SweepPoint {
    let stride = this.size;
    const values = this.variations.map(
      (each) => each.values[Math.floor(index / (stride /= each.values.length)) % each.values.length],
    );
    return {
      values,
      spec: values.reduce(
        (spec, value, i) => withValue(spec, this.#keys[i], value, this.variations[i].field),
        this.#base,
      ),
    };
  }
}
