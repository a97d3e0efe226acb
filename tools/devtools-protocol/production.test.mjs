// Checks the recipe in docs/debugging.md with Angular's own production build.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';

const require = createRequire(import.meta.url);
/** Text that only the tools hold, and that minifying leaves alone. */
const TRACES = [
  '__REDUX_DEVTOOLS_EXTENSION__',
  'actionsDenylist',
  '$omitted',
  '@@RESUME',
  'groupCollapsed',
  'ioc-inspector',
  'light-dark',
];

function buildApp(...flags) {
  const output = mkdtempSync(join(tmpdir(), 'ioc-production-'));
  try {
    const ng = require.resolve('@angular/cli/bin/ng.js');
    execFileSync(process.execPath, [ng, 'build', '--output-path', output, ...flags], {
      cwd: new URL('production', import.meta.url),
    });
    const folder = join(output, 'browser');
    return readdirSync(folder)
      .map((file) => readFileSync(join(folder, file), 'utf8'))
      .join('');
  } finally {
    rmSync(output, { recursive: true });
  }
}

const tracesIn = (code) => TRACES.filter((trace) => code.includes(trace));

test('behind ngDevMode, a production build has no trace of the tools', () => {
  const code = buildApp();
  assert.ok(code.includes('The app'));
  assert.deepEqual(tracesIn(code), []);
});

test('a development build of the same app has them all', () => {
  assert.deepEqual(tracesIn(buildApp('--optimization=false')), TRACES);
});
