// Designs every row of docs/results.md again, and writes the measured cells into the page. Arguments name tables.
import { join } from 'node:path';
import { writeWhole } from '@tapwright/io/node/staging';
import { format, resolveConfig } from 'prettier';
import { manualTable, readPage } from './manual.ts';
import { tables } from './results.ts';
import { root } from './support.ts';

const page = 'docs/results.md';
let text = readPage(page);
const asked = process.argv.slice(2);
for (const [name, { column, measure }] of Object.entries(tables)) {
  if (asked.length > 0 && !asked.includes(name)) continue;
  for (const row of manualTable(page, column)) {
    const { cells } = await measure(row);
    console.log(row.Spec, cells);
    text = text.replace(row.line, () => row.lineWith(cells));
  }
}
const filepath = join(root, page);
await writeWhole(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
