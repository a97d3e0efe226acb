import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';

const LIST = "[{ files: ['**/*.ts'], languageOptions: { parser } }]";
/** One that `require`s the plugin, saved as on Windows, and one that imports it. */
const CONFIGS = {
  'eslint.config.cjs': `\uFEFFconst parser = require('@typescript-eslint/parser');\r\nmodule.exports = ${LIST};\r\n`,
  'eslint.config.mjs': `import parser from '@typescript-eslint/parser';\nexport default ${LIST};\n`,
};

const SERVICE = `import { action, IocService, Mutation } from 'ngx-ioc-state';
export class Wrong extends IocService<{ rows: { id: number }[] }> {
  @Mutation() drop(row: { id: number }) {
    this.draft.rows = this.draft.rows.filter((each) => each !== row && Math.random());
  }
  load = action(this, 'load', async () => this.drop(await find()), { auto: () => [this.state()] });
}`;
const USER = `import { Wrong } from './wrong';
export const empty = (service: Wrong) => service.state().rows.splice(0);`;
const TYPES = `import type { Linter } from 'eslint';
import iocState from 'ngx-ioc-state/eslint';
export const config: Linter.Config[] = [iocState.configs.recommended, { plugins: { iocState } }];`;

/** Has `ng add` turn the installed lint rules on. They must pass the app, and find five mistakes. */
export function checkLint(app) {
  const remove = (file) => rmSync(join(app.folder, file));
  app.write('wrong.ts', SERVICE);
  app.write('user.ts', USER);

  for (const [file, text] of Object.entries(CONFIGS)) {
    app.write(file, text);
    app.run('ng add ngx-ioc-state --skip-confirmation');
    app.run('eslint src --max-warnings 0');
    assert.throws(() => app.run('eslint wrong.ts user.ts --format json --output-file lint.json'));
    const found = JSON.parse(app.read('lint.json')).flatMap(({ messages }) => messages);
    assert.deepEqual(found.map(({ ruleId }) => ruleId?.replace('ngx-ioc-state/', '')).sort(), [
      'cancellable-await',
      'narrow-auto',
      'no-draft-identity',
      'no-state-write',
      'pure-mutation',
    ]);
    [file, 'lint.json'].forEach(remove);
  }
  ['wrong.ts', 'user.ts'].forEach(remove);

  // ESLint has had types of its own since 9.10.
  if (app.versionOf('eslint') === '9.0.0') return;
  const compilerOptions = { module: 'nodenext', strict: true, noEmit: true, types: [] };
  app.write('lint-types.mts', TYPES);
  app.write('lint-types.json', JSON.stringify({ compilerOptions, files: ['lint-types.mts'] }));
  app.run('tsc -p lint-types.json');
  ['lint-types.mts', 'lint-types.json'].forEach(remove);
}
