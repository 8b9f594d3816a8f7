import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { root } from './support.ts';

export const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith('.md'),
);
export const readPage = (page) => readFileSync(join(root, page), 'utf8');

/** Each fenced block, with the text block that follows it if there is one. */
export function codeBlocks(page) {
  const blocks = [...readPage(page).matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, language, code]) => ({
    page,
    language,
    code,
  }));
  return blocks.map((block, i) => ({
    ...block,
    output: blocks[i + 1]?.language === 'text' ? blocks[i + 1].code : undefined,
  }));
}

/** The rows of the table that has this column. `fields` is the row's Spec cell, read as YAML. */
export function manualTable(page, column) {
  const tables = readPage(page).match(/(^\|.*\n)+/gm);
  const cells = (line) =>
    line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim().replaceAll('`', ''));
  const [header, , ...rows] = tables
    .map((table) => table.trim().split('\n').map(cells))
    .find(([names]) => names.includes(column));
  return rows
    .map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])))
    .map((row) => ({ ...row, fields: parse(`{${row.Spec}}`) }));
}
