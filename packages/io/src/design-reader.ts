import { InputError } from '@tapwright/core';
import { delayOf, expand, type NetworkNode, ringingOf } from '@tapwright/dsp';
import {
  channelsFault,
  type Design,
  kinds,
  type NonuniformDesign,
  type NonuniformSpec,
  type WarpedSpec,
  networkFault,
  quote,
  sizeLimits,
} from '@tapwright/problems';
import { wrongField } from './design-record.ts';
import { parseJsonFile } from './json.ts';

const WAY_OUT = 'Give a file that "tapwright design --out" wrote.';

type Fields = Readonly<Record<string, unknown>>;

const fieldsOf = (value: unknown): Fields =>
  typeof value === 'object' && value !== null ? (value as Fields) : {};

/** Checks what running or measuring a design relies on, and gives its coefficients their type. */
export function designFrom(value: unknown, name: string): Design {
  const file = fieldsOf(value);
  const { kind, channels } = fieldsOf(file.spec);
  if (file.format === undefined)
    throw new InputError(
      `${name} is ${'kind' in file ? 'a spec, not a design' : 'no design file'}. ${WAY_OUT}`,
    );
  const damaged = (what: string): InputError =>
    new InputError(`${name} is damaged: ${what}. Design it again.`);
  if (!Number.isInteger(file.format) || (file.format as number) < 1)
    throw damaged(`its format is ${quote(file.format)}, not a whole number from 1`);
  if (file.format !== 1 || !kinds.some((each) => each.name === kind))
    throw new InputError(
      `${name} has ${file.format === 1 ? `the kind ${quote(kind)}` : `format ${quote(file.format)}`}, which this version does not read. Upgrade Tapwright.`,
    );
  const wrong = wrongField(file as unknown as Design);
  if (wrong) throw damaged(`its field ${quote(wrong)} is missing or wrong`);
  function numbers(field: string, list: unknown): Float64Array {
    if (
      !Array.isArray(list) ||
      list.length === 0 ||
      list.length > sizeLimits.taps ||
      !list.every(Number.isFinite)
    )
      throw damaged(`${field} is not a list of 1 to ${sizeLimits.taps} numbers`);
    return Float64Array.from(list as number[]);
  }

  if (kind === 'nonuniform-bank') {
    const spec = kinds.find((each) => each.name === kind)!.parse(file.spec) as NonuniformSpec;
    const lists = (part: unknown): unknown =>
      Array.isArray(part)
        ? typeof part[0] === 'number'
          ? numbers('a filter', part)
          : part.map(lists)
        : typeof part === 'object' && part !== null
          ? Object.fromEntries(Object.entries(part).map(([key, each]) => [key, lists(each)]))
          : part;
    const { analysis, prototypes } = file;
    const bank = lists({
      channels: file.channels,
      ...(analysis !== undefined && { analysis }),
      ...(prototypes !== undefined && { prototypes }),
    }) as NonuniformDesign;
    const fault = channelsFault(bank.channels, spec.widths);
    if (fault) throw damaged(`it has coefficients that ${fault}`);
    if (file.delay !== delayOf(bank.channels)) throw damaged(`delay is ${quote(file.delay)}`);
    return { ...file, ...bank };
  }

  const field = kind === 'fir' || kind === 'masking' ? 'taps' : 'prototype';
  const taps = numbers(field, file[field]);
  const delay = file.delay as number;
  const isWhole = (count: unknown, least: number, most: number): boolean =>
    Number.isInteger(count) && (count as number) >= least && (count as number) <= most;
  if (kind === 'warped-bank') {
    const { warp, decimation } = file;
    const spec = kinds
      .find((each) => each.name === kind)!
      .parse({ kind, channels, taps: taps.length, warp, decimation }) as WarpedSpec;
    if (!Array.isArray(decimation) || delay !== ringingOf(taps.length - 1, spec.warp!) - 1)
      throw damaged('its decimation or delay does not fit its prototype');
    return { ...file, prototype: taps } as unknown as Design;
  }
  if (typeof delay !== 'number' || !isWhole(field === 'taps' ? 2 * delay : delay, 0, 2 * taps.length))
    throw damaged(`delay is ${quote(delay)}`);
  if (field === 'prototype' && !isWhole(channels, 2, Math.min(taps.length, sizeLimits.channels)))
    throw damaged(`spec.channels is ${quote(channels)}`);
  if (file.network === undefined) return { ...file, [field]: taps } as unknown as Design;

  const filters = Object.fromEntries(
    Object.entries(fieldsOf(file.filters)).map(([part, list]) => [
      part,
      numbers(`the filter ${quote(part)}`, list),
    ]),
  );
  const fault = networkFault(file.network, filters);
  if (fault) throw damaged(`it has a network ${fault}`);
  const expanded = expand({ filters, network: file.network as NetworkNode });
  if (expanded.length !== taps.length || expanded.some((tap, n) => !(Math.abs(tap - taps[n]) <= 1e-9)))
    throw damaged(`its network does not expand to its ${field}`);
  return { ...file, [field]: taps, filters } as unknown as Design;
}

export function parseDesignFile(bytes: Uint8Array, name: string): Design {
  return designFrom(parseJsonFile(bytes, name, WAY_OUT), name);
}
