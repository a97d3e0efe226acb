import { NgtscProgram, createCompilerHost, readConfiguration } from '@angular/compiler-cli';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import { lintExamples } from './lint.mjs';

const FILE_NAME = /^\s*\/\/ ((?:[\w-]+\/)*[\w.-]+\.ts)\s*\n/;
const JEST_GLOBALS = 'afterAll, afterEach, beforeAll, beforeEach, describe, expect, it, jest, test';

/** Imported rather than global, so that other blocks lack them; last, so that no line moves. */
function withTestGlobals(name, code) {
  return name.endsWith('.spec.ts') && !/from '(vitest|@jest\/globals)'/.test(code)
    ? `${code}import { ${JEST_GLOBALS} } from '@jest/globals';\n`
    : code;
}

/** Writes a page's examples. A name used again starts a new folder, in which it is the newer. */
function writeExamples({ path, blocks }, root) {
  const examples = [];
  const files = new Map();
  let folder = join(root, path, '0');
  const write = (name) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), files.get(name));
  };
  for (const { language, line, code } of blocks) {
    if (language !== 'ts' && language !== 'typescript') continue;
    const name = FILE_NAME.exec(code)?.[1] ?? `line-${line}.ts`;
    if (files.has(name)) {
      folder = join(root, path, String(line));
      [...files.keys()].forEach(write);
    }
    files.set(name, withTestGlobals(name, code));
    write(name);
    examples.push({ file: join(folder, name), code, path, line });
  }
  return examples;
}

function diagnose(examples) {
  const { options } = readConfiguration('tsconfig.json', {
    moduleDetection: ts.ModuleDetectionKind.Force,
    // On in every app that `ng new` makes.
    noPropertyAccessFromIndexSignature: true,
    types: [],
  });
  const files = examples.map(({ file }) => file);
  const angular = new NgtscProgram(files, options, createCompilerHost({ options }));
  const program = angular.getTsProgram();
  return examples.flatMap(({ file, path, line }) => {
    const source = program.getSourceFile(file);
    return [
      ...angular.getTsSyntacticDiagnostics(source),
      ...angular.getTsSemanticDiagnostics(source),
      ...angular.getNgSemanticDiagnostics(file),
    ].map(({ file: where, start = 0, messageText }) => {
      const offset = where?.fileName === file ? where.getLineAndCharacterOfPosition(start).line : 0;
      return `${path}:${line + offset}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
    });
  });
}

/** Compiles each TypeScript block as a module, templates included, and lints it. */
export function compileExamples(pages) {
  // Inside the checkout, where the examples' imports resolve.
  mkdirSync('tmp', { recursive: true });
  const root = mkdtempSync(resolve('tmp/docs-'));
  try {
    const examples = pages.flatMap((page) => writeExamples(page, root));
    return { count: examples.length, problems: [...diagnose(examples), ...lintExamples(examples)] };
  } finally {
    rmSync(root, { recursive: true });
  }
}
