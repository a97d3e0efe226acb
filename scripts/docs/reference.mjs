import ts from 'typescript';
import { entryPoints, LIBRARY, publicExports } from '../entry-points.mjs';

const programOf = (files) => ts.createProgram(files, { lib: ['lib.es5.d.ts'], types: [] });

function errorCodes() {
  const file = `${LIBRARY}/src/errors.ts`;
  const program = programOf([file]);
  const symbol = publicExports(program, file).find(({ name }) => name === 'IocStateErrorCode');
  const union = program.getTypeChecker().getDeclaredTypeOfSymbol(symbol);
  return union.types.map(({ value }) => value);
}

function publicNames() {
  const files = entryPoints.map(({ source }) => source);
  const program = programOf(files);
  return files.flatMap((file) => publicExports(program, file).map(({ name }) => name));
}

/** The pages that must be complete, each with the names that it must hold. */
export const REFERENCE_PAGES = { 'docs/errors.md': errorCodes, 'docs/api.md': publicNames };

/** Only headings and code count, since names such as `call` and `field` are also plain words. */
export function missingNames({ path, prose, blocks }) {
  const code = prose.flatMap(({ text }) => text.match(/^#.*|`[^`]+`/g) ?? []);
  const words = new Set([...code, ...blocks.map((block) => block.code)].join(' ').match(/\w+/g));
  return (REFERENCE_PAGES[path]?.() ?? [])
    .filter((name) => !words.has(name))
    .map((name) => `${path}: does not name \`${name}\``);
}
