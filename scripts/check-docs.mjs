// Checks that the manual's examples compile and pass the lint rules, its links lead somewhere and
// its reference pages are complete.
// Usage: node scripts/check-docs.mjs [page.md ...]
import { existsSync, readdirSync } from 'node:fs';
import { relative } from 'node:path';
import { compileExamples } from './docs/examples.mjs';
import { brokenLinks } from './docs/links.mjs';
import { readPage } from './docs/page.mjs';
import { missingNames, REFERENCE_PAGES } from './docs/reference.mjs';

function allPages() {
  const docs = readdirSync('docs', { recursive: true }).map((name) => `docs/${name}`);
  const found = [...readdirSync('.'), ...docs]
    .filter((path) => path.endsWith('.md'))
    .map((path) => path.replaceAll('\\', '/'));
  return [...new Set(['README.md', 'CONTRIBUTING.md', ...Object.keys(REFERENCE_PAGES), ...found])];
}

const given = process.argv.slice(2).map((path) => relative('.', path).replaceAll('\\', '/'));
const paths = given.length ? given : allPages();
const pages = paths.filter(existsSync).map(readPage);
const examples = compileExamples(pages);
const problems = [
  ...paths.filter((path) => !existsSync(path)).map((path) => `${path}: no such page`),
  ...examples.problems,
  ...pages.flatMap((page) => [...brokenLinks(page), ...missingNames(page)]),
];

for (const problem of problems) console.error(problem);
console.log(`${pages.length} pages, ${examples.count} examples, ${problems.length} problems`);
if (problems.length) process.exitCode = 1;
