/** @jest-environment node */
import { Tree } from '@angular-devkit/schematics';
import { SchematicTestRunner } from '@angular-devkit/schematics/testing';
import { join } from 'node:path';

// The runner imports this ES module, which Jest cannot load, for a spinner that never shows here.
jest.mock('ora', () => ({}));

const IMPORT = "import iocState from 'ngx-ioc-state/eslint';";
const REQUIRE = "const iocState = require('ngx-ioc-state/eslint');";
const RULES = 'iocState.configs.recommended';

async function add(files: Record<string, string | Buffer>) {
  const runner = new SchematicTestRunner('ngx-ioc-state', join(__dirname, '../collection.json'));
  const tree = Tree.empty();
  const shop = { root: 'apps/shop', projectType: 'application' };
  tree.create('angular.json', JSON.stringify({ version: 1, projects: { shop } }));
  tree.create('apps/shop/src/main.ts', 'provideIocState();');
  for (const [path, content] of Object.entries(files)) tree.create(path, content);
  const said: string[] = [];
  runner.logger.subscribe(({ message }) => said.push(message));
  const result = await runner.runSchematic('ng-add', {}, tree);
  const bytes = Object.keys(files).map((path) => result.read(path)!);
  return { bytes, texts: bytes.map(String), said: said.join('\n') };
}

// What ng add must insert stands between « and ».
const CONFIGS = [
  [
    'js',
    `// @ts-check
const angular = require("angular-eslint");«
${REQUIRE.replaceAll("'", '"')}»

module.exports = defineConfig([
  {
    files: ["**/*.ts"],
  }«,
  ${RULES}»
]);
`,
  ],
  [
    'mjs',
    `import ts from 'typescript-eslint' // é«
${IMPORT.slice(0, -1)}»
export default ts.config(
\tbase,
\t{ rules: {} }, // Ours«
\t${RULES},»
)
`,
  ],
  ['cjs', `#!/usr/bin/env node\n'use strict';\n«${REQUIRE}\n\n»module.exports = [a«, ${RULES}»];`],
  ['js', `// @ts-check\n«${IMPORT}\n\n»/** @type {Config[]} */\nexport default [«${RULES}»];\n`],
  [
    'ts',
    `import a from 'a';«\n${IMPORT}»\nexport default [\n  ...a«,» // Last«\n  ${RULES}»\n] satisfies Config[];`,
  ],
  [
    'mts',
    `import a from 'a';«\n${IMPORT}»\nconst all: C = defineConfig(a«, ${RULES}»);\nexport default all;`,
  ],
  [
    'cts',
    `import a = require('a');«\n${REQUIRE.replace('const', 'import')}»\nexport = [a«, ${RULES}»];`,
  ],
  [
    'cjs',
    `«${REQUIRE}\n\n»const all = [a,« ${RULES},»];\nconst b = require('b');\nmodule.exports = all;`,
  ],
  [
    'mjs',
    `import iocState from './own.js';«\n${IMPORT.replace('iocState', 'iocStatePlugin')}»\nexport default [iocState«, iocStatePlugin.configs.recommended»];`,
  ],
  ['mjs', `// ${IMPORT.replace('iocState', 'it')}\n«${IMPORT}\n\n»export default [a«, ${RULES}»];`],
];

describe('ng add, with an ESLint config', () => {
  describe.each([
    ['LF', (text: string) => text],
    [
      'CRLF and a byte order mark',
      (text: string) => `\uFEFF${text.replace(/^#!.*\n/, '').replaceAll('\n', '\r\n')}`,
    ],
  ])('that is saved with %s', (_, save) => {
    it.each(CONFIGS)(
      'adds the rules once, and changes nothing else (%#, .%s)',
      async (ending, marked) => {
        const path = `eslint.config.${ending}`;
        const after = save(marked.replace(/[«»]/g, ''));
        expect((await add({ [path]: save(marked.replace(/«.*?»/gs, '')) })).texts).toEqual([after]);
        expect((await add({ [path]: after })).texts).toEqual([after]);
      },
    );
  });

  it("prefers the project's own, unless the workspace's has the rules", async () => {
    const bare = 'export default [];';
    const done = `${IMPORT}\n\nexport default [${RULES}];`;
    const both = async (root: string) =>
      (await add({ 'eslint.config.js': root, 'apps/shop/eslint.config.mjs': bare })).texts;
    expect([await both(bare), await both(done)]).toEqual([
      [bare, done],
      [done, bare],
    ]);
  });

  it.each([
    'export default preset({ typescript: true });',
    "module.exports = require('./base');",
    'export { default } from "./base.js";',
    'let all = []; all = other; export default all;',
    '',
    Buffer.from('// é\nexport default [];', 'latin1'),
    Buffer.from('\uFEFFexport default [];', 'utf16le'),
  ])('that it cannot follow, leaves it and says how (%#)', async (content) => {
    const { bytes, said } = await add({ 'eslint.config.js': content });
    expect(bytes[0].equals(Buffer.from(content))).toBe(true);
    expect(said).toMatch(/eslint.config.js was left as it is.*iocState.configs.recommended/);
  });
});

it('ng add, with no flat config, says how to get the rules', async () => {
  const { texts, said } = await add({ '.eslintrc.json': '{}' });
  expect(texts).toEqual(['{}']);
  expect(said).toContain('ng add angular-eslint');
});
