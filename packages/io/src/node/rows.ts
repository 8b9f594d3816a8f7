import { stringify } from 'csv-stringify/sync';
import { writeWhole } from './staging.ts';

export type FlatRow = Readonly<Record<string, string | number | boolean | undefined>>;

/** Writes CSV, with a column for each field that any row has. Text that a spreadsheet would run gets a leading quote. */
export function writeRows(path: string, rows: readonly FlatRow[]): Promise<void> {
  const columns = new Set<string>();
  for (const row of rows) for (const name of Object.keys(row)) columns.add(name);
  const cell = (value: FlatRow[string]): string | number =>
    typeof value === 'number' ? value : String(value ?? '').replace(/\s*[\r\n]+/g, ' ');
  const records = [[...columns], ...rows.map((row) => [...columns].map((name) => cell(row[name])))];
  const cast = { number: (value: number) => ({ value: String(value), escape_formulas: false }) };
  return writeWhole(path, stringify(records, { escape_formulas: true, cast }));
}
