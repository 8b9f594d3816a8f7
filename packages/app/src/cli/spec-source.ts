import { existsSync } from 'node:fs';
import { InputError } from '@tapwright/core';
import { readBytes } from '@tapwright/io/node';
import { kinds, quote, sizeLimits, suggestion } from '@tapwright/problems';
import { fieldsFromFlags, optionsFromPairs } from './flag-values.ts';

export interface SpecFlags extends Readonly<Record<string, unknown>> {
  readonly option?: readonly string[];
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

async function readSpec(source: string): Promise<unknown> {
  const names = kinds.map(({ name }) => name);
  if (names.includes(source)) return { kind: source };
  if (/^[\w-]{2,}$/.test(source) && !existsSync(source)) {
    throw new InputError(
      `${quote(source)} is neither a file nor a kind of design. ${suggestion(source, names)}`,
    );
  }
  const bytes = await readBytes(source, sizeLimits.specBytes);
  const { parseSpecFile } = await import('@tapwright/io/specs');
  const name = source === '-' ? 'Standard input' : JSON.stringify(source);
  return parseSpecFile(bytes, name);
}

/** The spec that a file or a kind's name stands for, with the flags laid over it. It is not checked yet. */
export async function specFrom(source: string, flags: SpecFlags): Promise<unknown> {
  const overrides = fieldsFromFlags(flags);
  const spec = await readSpec(source);
  if (!isRecord(spec)) return spec;
  if (flags.option)
    overrides.options = { ...(isRecord(spec.options) && spec.options), ...optionsFromPairs(flags.option) };
  return { ...spec, ...overrides };
}
