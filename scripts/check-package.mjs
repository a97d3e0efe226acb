// Checks the package that `npm pack` makes of the current build.
import { execSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import ts from 'typescript';
import { entryPoints, LIBRARY } from './entry-points.mjs';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
// Users get the root manifest, as a git URL installs that one; ng-packagr reads the library's.
const manifest = readJson('package.json');
const lint = {
  types: './dist/ngx-ioc-state/eslint/index.d.cts',
  default: './dist/ngx-ioc-state/eslint/index.cjs',
};

function* manifestProblems() {
  const library = readJson(`${LIBRARY}/package.json`);
  const always = ['version', 'dependencies', 'peerDependencies', 'peerDependenciesMeta'];
  for (const key of new Set([...always, ...Object.keys(library)])) {
    const expected =
      key === 'schematics' ? library[key].replace('./', './dist/ngx-ioc-state/') : library[key];
    if (!isDeepStrictEqual(manifest[key], expected)) {
      yield `"${key}" differs between package.json and ${LIBRARY}/package.json`;
    }
  }
  const exports = Object.fromEntries([
    ...entryPoints.map(({ subpath, types, code }) => [subpath, { types, default: code }]),
    ['./eslint', lint],
    ['./package.json', './package.json'],
  ]);
  for (const subpath of Object.keys({ ...exports, ...manifest.exports })) {
    if (isDeepStrictEqual(manifest.exports[subpath], exports[subpath])) continue;
    yield `exports["${subpath}"] should be ${JSON.stringify(exports[subpath]) ?? 'removed'}`;
  }
}

/** An undeclared import works in the checkout, and fails for users. */
function* importProblems() {
  const declared = { ...manifest.dependencies, ...manifest.peerDependencies, [manifest.name]: '' };
  const files = [
    ...entryPoints.flatMap(({ types, code }) => [types, code]),
    ...Object.values(lint),
  ];
  for (const file of files) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'), true, true);
    for (const { fileName } of importedFiles) {
      if (file === lint.default && isBuiltin(fileName)) continue;
      const [name] = /^(@[^/]+\/)?[^/]+/.exec(fileName);
      if (!(name in declared)) yield `${file} imports ${name}, which package.json does not declare`;
    }
  }
}

function* contentProblems(packed) {
  const folder = manifest.schematics.replace('collection.json', '');
  const schematics = Object.values(readJson(manifest.schematics).schematics);
  const expected = [
    ...['ASSISTANTS.md', 'CHANGELOG.md', 'LICENSE', 'README.md', 'package.json'],
    ...[manifest.schematics, ...Object.values(lint)],
    ...entryPoints.flatMap(({ types, code }) => [types, code, `${code}.map`]),
    ...schematics.flatMap(({ factory, schema }) => [
      folder + factory.split('#')[0],
      folder + schema,
    ]),
  ].map((path) => path.replaceAll('./', ''));
  for (const path of expected) if (!packed.includes(path)) yield `The tarball lacks ${path}`;
  for (const path of packed) if (!expected.includes(path)) yield `The tarball also holds ${path}`;
}

function* linterProblems(tarball) {
  const linters = {
    publint: `run "${tarball}" --strict`,
    // ES modules only, but a type-checking Jest on Angular 20 finds types as Node 10 did.
    attw: `"${tarball}" --ignore-rules cjs-resolves-to-esm`,
  };
  for (const [name, args] of Object.entries(linters)) {
    const command = `"${resolve('tools/package-lint/node_modules/.bin', name)}" ${args}`;
    const { status, stdout, stderr } = spawnSync(command, { shell: true, encoding: 'utf8' });
    if (status !== 0) yield `${name} failed:\n${stdout}${stderr}`;
  }
}

const folder = mkdtempSync(join(tmpdir(), 'ngx-ioc-state-pack-'));
try {
  const output = execSync(`npm pack --json --ignore-scripts --pack-destination "${folder}"`);
  const [{ filename, files, size }] = JSON.parse(output);
  const problems = [
    ...manifestProblems(),
    ...importProblems(),
    ...contentProblems(files.map(({ path }) => path)),
    ...linterProblems(join(folder, filename)),
  ];
  for (const problem of problems) console.error(problem);
  console.log(`${filename}: ${files.length} files, ${size} bytes, ${problems.length} problems`);
  if (problems.length) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
