/** @jest-environment node */
import { Linter } from 'eslint';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parser } from 'typescript-eslint';
import plugin from './plugin';
import { linterFor, service } from './test/lint';

describe('the recommended config', () => {
  const { recommended } = plugin.configs;
  const lint = (code: string, name: string) =>
    new Linter()
      .verify(code, [{ files: ['**/*.ts'], languageOptions: { parser } }, recommended] as any, name)
      .map(({ ruleId, severity }) => [ruleId, severity]);

  it('turns on each rule, and each has a page', () => {
    const code = service(`
      @Mutation() a(item: Item) { this.draft.row === item; Date.now(); this.state().n++; }
      b = action(this, 'b', async () => this.set(await list()), { auto: () => [this.state()] });`);
    const names = Object.keys(plugin.rules);
    expect(lint(code, 'a.ts').sort()).toEqual(
      names.map((name) => [`ngx-ioc-state/${name}`, 2]).sort(),
    );
    expect(names.filter((name) => !existsSync(`docs/lint/${name}.md`))).toEqual([]);
  });

  it("works on JavaScript, with ESLint's own parser", () => {
    const code = `import { IocService } from 'ngx-ioc-state';
      import { Other } from './other.js';
      class A extends IocService { a(x = this.b === 1) { this.state().n++; } }
      class B extends Other { b() { this.state().n++; } }`;
    expect(lint(code, 'a.js')).toEqual([['ngx-ioc-state/no-state-write', 2]]);
  });
});

describe('a class or type in another file', () => {
  let folder: string;
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'ngx-ioc-state-lint-'));
    mkdirSync(join(folder, 'state'));
    const files = {
      'state/base.ts': `\uFEFFimport { IocService } from 'ngx-ioc-state';
        export default class Base extends IocService<State> { items = this.signal('items'); }`,
      'state/cart.ts': `import Base from './base.js';
        class Cart extends Base {} export { Cart };
        export interface Item { name: string } export type Tag = string;`,
      'state/index.ts': "export * from './index'; export * from './cart';",
      'barrel.ts': "export { Cart as Basket } from './state';",
      'machine.ts': 'export class Machine { state = signal({}); }',
      'broken.ts': 'export class Broken {',
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  it.each([
    ['Cart', './state/cart', 2],
    ['Basket', './barrel', 2],
    ['Machine', './machine', 0],
    ['Broken', './broken', 0],
    ['Missing', './missing', 0],
    ['Cart', '@app/state', 0],
  ])('%s from %s gives %i reports', (name, source, count) => {
    const code = `import { inject } from '@angular/core'; import { ${name} } from '${source}';
      class Page { it = inject(${name}); a() { this.it.state().n++; this.it.items().pop(); } }`;
    expect(linterFor('no-state-write', folder).found(code)).toHaveLength(count);
  });

  it('says whether an argument is an object', () => {
    const code = `import { IocService, Mutation } from 'ngx-ioc-state';
      import type { Item, Tag } from './state';
      class A extends IocService { @Mutation() a(item: Item, tag: Tag) {
        return this.draft.item === item && this.draft.tag === tag; } }`;
    expect(linterFor('no-draft-identity', folder).found(code)).toEqual([
      'this.draft.item === item',
    ]);
  });
});
