// Checks the built library against the committed report of its API, and that each public name is
// documented. With --update, it rewrites the report instead of comparing it.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import ts from 'typescript';
import { apiReport, declarationsOf } from './api-report.mjs';
import { entryPoints, LIBRARY, publicExports } from './entry-points.mjs';

const REPORT = `${LIBRARY}/api-report.md`;
const program = ts.createProgram(
  entryPoints.map(({ types }) => types),
  { module: ts.ModuleKind.Preserve, target: ts.ScriptTarget.ES2022, types: [] },
);

/** Read as text: TypeScript takes a decorator in an example for another tag. */
function isDocumented(declaration) {
  const comment = declaration.getFullText().slice(0, declaration.getLeadingTriviaWidth());
  return /\S.*@example\s+\S/s.test(comment.replace(/\/\*\*|\*\/|^\s*\*/gm, ''));
}

const problems = entryPoints.flatMap(({ specifier, types }) =>
  publicExports(program, types)
    .filter((symbol) => !declarationsOf(symbol, program.getTypeChecker()).some(isDocumented))
    .map(({ name }) => `${specifier}: ${name} needs a doc comment with an @example`),
);

const report = await apiReport(program, REPORT);
if (process.argv.includes('--update')) {
  writeFileSync(REPORT, report);
} else if (report !== readFileSync(REPORT, 'utf8')) {
  const diff = ['--no-pager', 'diff', '--no-index', REPORT, '-'];
  spawnSync('git', diff, { input: report, stdio: ['pipe', 'inherit', 'inherit'] });
  problems.push('The public API has changed. If that is meant, run: npm run update:api');
}

for (const problem of problems) console.error(problem);
console.log(`${entryPoints.length} entry points, ${problems.length} problems`);
if (problems.length) process.exitCode = 1;
