// Keeps measured figures in the manual: a table that follows `<!-- measured: Title -->` is replaced.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';

const PAGES = ['README.md', 'docs/performance.md'];

export const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;

export function markdownTable(head, rows) {
  return [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |\n`).join('');
}

/** Puts a table in the place that a page has marked for its title. */
export async function writeTable(title, head, rows) {
  const marker = `<!-- measured: ${title} -->\n\n`;
  for (const page of PAGES) {
    const filepath = join(import.meta.dirname, '..', page);
    const [before, after] = readFileSync(filepath, 'utf8').split(marker);
    if (after === undefined) continue;
    const text = before + marker + markdownTable(head, rows) + after.replace(/^(\|.*\n)*/, '');
    writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
    return;
  }
  throw new Error(`No page has a place for the table "${title}"`);
}
