import { rangeOf, type Value, type Variation } from '@tapwright/bench/sweep/grid';
import { InputError } from '@tapwright/core';
import { parseQuantity, plainValue } from '@tapwright/io/quantities';
import { quote } from '@tapwright/problems';

/** One `--vary`: field=from:to:step, or a list that may hold such ranges. */
export function parseVariation(text: string): Variation {
  const [, name, list] = /^([^=]+)=(.*\S.*)$/s.exec(text) ?? [];
  if (name === undefined)
    throw new InputError(`--vary is ${quote(text)}. Write it like taps=64:512:32 or distortion=1e-3,1e-4.`);
  const field = name.trim().replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
  const number = (part: string): number =>
    parseQuantity(`A value of --vary ${quote(field)}`, part, /db$/i.test(field) ? 'dB' : 'frequency');
  const valuesOf = (item: string): Value[] => {
    if (!/^[+-]?[\d.][^/]*$/.test(item) || (field.startsWith('options.') && !item.includes(':')))
      return [plainValue(item)];
    const [from, to, step = 1, ...more] = item.split(':').map(number);
    if (more.length > 0)
      throw new InputError(`--vary has the range ${quote(item)}. Write from:to:step, such as 64:512:32.`);
    return to === undefined ? [from] : rangeOf(from, to, step);
  };
  return {
    field,
    values: list
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean)
      .flatMap(valuesOf),
  };
}
