import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readPage } from './page.mjs';

const TARGET = /\]\(([^)\s]+)[^)]*\)|\b(?:src|href)="([^"]+)"|^\[[^\]]+\]:\s*(\S+)/g;

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(path) {
  const anchors = new Set();
  for (const { text } of readPage(path).prose) {
    const heading = /^#+\s+(.*)/.exec(text)?.[1];
    if (!heading) continue;
    const slug = heading
      .toLowerCase()
      .replace(/\]\([^)]*\)|[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
    let anchor = slug;
    for (let n = 1; anchors.has(anchor); n++) anchor = `${slug}-${n}`;
    anchors.add(anchor);
  }
  return anchors;
}

/** The relative links and images of a page that lead nowhere. */
export function* brokenLinks({ path, prose }) {
  for (const { line, text } of prose) {
    for (const match of text.replace(/`[^`]*`/g, '').matchAll(TARGET)) {
      const target = match[1] ?? match[2] ?? match[3];
      if (/^[a-z]+:/i.test(target)) continue;
      const [file, anchor] = target.split('#');
      const linked = file ? join(dirname(path), decodeURI(file)) : path;
      if (!existsSync(linked)) {
        yield `${path}:${line}: no such file: ${target}`;
      } else if (anchor && linked.endsWith('.md') && !anchorsOf(linked).has(anchor)) {
        yield `${path}:${line}: no such heading: ${target}`;
      }
    }
  }
}
