import { readFileSync } from 'node:fs';

/** Splits a Markdown file into fenced code blocks and the other lines. Lines count from 1. */
export function readPage(path) {
  const blocks = [];
  const prose = [];
  let open;
  for (const [index, text] of readFileSync(path, 'utf8').split(/\r?\n/).entries()) {
    const [, fence, language] = /^\s*(`{3,})\s*([^\s`]*)[^`]*$/.exec(text) ?? [];
    if (!open && fence) {
      open = fence;
      blocks.push({ language, line: index + 2, code: '' });
    } else if (!open) {
      prose.push({ line: index + 1, text });
    } else if (fence?.startsWith(open) && !language) {
      open = undefined;
    } else {
      blocks.at(-1).code += `${text}\n`;
    }
  }
  return { path, blocks, prose };
}
