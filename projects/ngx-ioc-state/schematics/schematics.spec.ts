/** @jest-environment node */
import { SchematicTestRunner, UnitTestTree } from '@angular-devkit/schematics/testing';
import { join } from 'node:path';

// The runner imports this ES module, which Jest cannot load, for a spinner that never shows here.
jest.mock('ora', () => ({}));

// That the output compiles, passes and runs is checked in real apps, by `npm run versions`.
const runner = new SchematicTestRunner('ngx-ioc-state', join(__dirname, 'collection.json'));
const angular = (schematic: string, options: object, tree?: UnitTestTree) =>
  runner.runExternalSchematic('@schematics/angular', schematic, options, tree);

async function workspace(options: object = {}) {
  const tree = await angular('workspace', { name: 'w', version: '21.0.0', newProjectRoot: '' });
  return angular('application', { name: 'shop', ...options }, tree);
}

describe('ng add', () => {
  const CONFIG = '/shop/src/app/app.config.ts';
  const add = (tree: UnitTestTree, options = {}) => runner.runSchematic('ng-add', options, tree);

  describe.each([
    ['a standalone app', true, CONFIG],
    ['an NgModule app', false, '/shop/src/app/app-module.ts'],
  ])('in %s', (_, standalone, file) => {
    it('provides the store, with DevTools behind a guard that the build can fold', async () => {
      const source = (await add(await workspace({ standalone }))).readText(file);

      expect(source).toContain("import { provideIocState } from 'ngx-ioc-state';");
      expect(source).toContain("import { devtools } from 'ngx-ioc-state/devtools';");
      expect(source).toMatch(/providers: \[[^\]]*provideIocState\(\{/);
      expect(source).toContain("typeof ngDevMode === 'undefined' || ngDevMode ? [devtools()] : []");
    });

    it('changes nothing the second time', async () => {
      const tree = await add(await workspace({ standalone }));
      const once = tree.readText(file);

      expect((await add(tree)).readText(file)).toBe(once);
    });
  });

  it('does not take a spec or a comment for a set-up', async () => {
    const tree = await workspace();
    tree.create('/shop/src/app/cart.spec.ts', 'provideIocState();');
    tree.create('/shop/src/app/cart.ts', '// Needs provideIocState().');

    expect((await add(tree)).readText(CONFIG)).toContain('provideIocState(');
  });

  it('does not take a name that the app already uses', async () => {
    const tree = await workspace();
    tree.overwrite(CONFIG, `${tree.readText(CONFIG)}const devtools = true;`);

    expect((await add(tree)).readText(CONFIG)).toContain('[devtools_alias()]');
  });

  it('asks which of two applications is meant, and sets up only that one', async () => {
    const tree = await angular('application', { name: 'admin' }, await workspace());
    await expect(add(tree)).rejects.toThrow('Pass --project with one of: shop, admin.');
    await expect(add(tree, { project: 'blog' })).rejects.toThrow('There is no project "blog".');

    const result = await add(tree, { project: 'admin' });

    expect(result.readText('/admin/src/app/app.config.ts')).toContain('provideIocState(');
    expect(result.readText(CONFIG)).not.toContain('provideIocState');
  });

  it('leaves a library alone', async () => {
    const tree = await angular('library', { name: 'kit' }, await workspace());
    const before = tree.actions.length;

    expect((await add(tree, { project: 'kit' })).actions).toHaveLength(before);
  });
});

describe('ng generate ngx-ioc-state:state', () => {
  let tree: UnitTestTree;
  beforeEach(async () => (tree = await workspace()));

  async function generate(options: object) {
    const before = new Set(tree.files);
    const result = await runner.runSchematic('state', options, tree);
    const created = result.files.filter((path) => !before.has(path));
    return Object.fromEntries(created.map((path) => [path, result.readText(path)]));
  }

  it.each(['wish-list', 'wishList', 'WishList', 'wish_list'])(
    'names things after %s',
    async (name) => {
      expect(await generate({ name })).toEqual({
        '/shop/src/app/wish-list.ts': expect.stringMatching(/class WishList .*super\('wishList'/s),
        '/shop/src/app/wish-list.spec.ts': expect.stringContaining(
          "{ WishList } from './wish-list'",
        ),
      });
    },
  );

  it.each([
    [{ name: 'orders/cart' }, '/shop/src/app/orders/cart.ts'],
    [{ name: 'cart', path: 'shop/src/app/till' }, '/shop/src/app/till/cart.ts'],
    [{ name: '../cart', path: 'shop/src/app/till' }, '/shop/src/app/cart.ts'],
    [{ name: 'cart', project: 'kit' }, '/kit/src/lib/cart.ts'],
  ])('puts %j in %s', async (options, path) => {
    tree = await angular('library', { name: 'kit' }, tree);

    expect(Object.keys(await generate({ ...options, skipTests: true }))).toEqual([path]);
  });

  const both = [false, true];
  it.each(
    both.flatMap((plain) =>
      both.flatMap((scoped) => both.map((persist) => ({ plain, scoped, persist }))),
    ),
  )('writes what %j asks for, and no more', async (variant) => {
    const source = (await generate({ name: 'cart', ...variant }))['/shop/src/app/cart.ts'];

    expect(source.includes('stateful(this')).toBe(variant.plain);
    expect(source.includes('IocService')).toBe(!variant.plain);
    expect(source.includes('{ scoped: true }')).toBe(variant.scoped);
    expect(source.includes('providedIn')).toBe(!variant.scoped);
    expect(source.includes('persist(this')).toBe(variant.persist);
    expect(source.includes('inject(CART_STORAGE_KEY)')).toBe(variant.scoped && variant.persist);
  });

  it.each([
    ['', 'Start with a letter'],
    ['1cart', '"1cart" cannot name a state'],
    ['my cart', 'Start with a letter'],
    ["cart'", 'Start with a letter'],
    ['cart.ts', 'Start with a letter'],
    ['orders/', 'Start with a letter'],
    ['mutation', 'Try mutation-store'],
    ['../../../../cart', 'outside the workspace'],
  ])('refuses the name "%s" and writes nothing', async (name, message) => {
    const before = tree.files;

    await expect(generate({ name })).rejects.toThrow(message);
    expect(tree.files).toEqual(before);
  });

  it.each(both.flatMap((plain) => both.map((scoped) => ({ plain, scoped }))))(
    'writes a service for server data, with %j',
    async (variant) => {
      const files = await generate({ name: 'wish-list', query: true, ...variant });
      const source = files['/shop/src/app/wish-list.ts'];

      expect(source).toMatch(
        /'\/api\/wish-list'.*collection\(this.*query\(this, 'wishList.list'.*optimistic:/s,
      );
      expect(source.includes('stateful(this')).toBe(variant.plain);
      expect(source.includes('{ scoped: true }')).toBe(variant.scoped);
      expect(files['/shop/src/app/wish-list.spec.ts'].includes('providers: [WishList')).toBe(
        variant.scoped,
      );
    },
  );

  it.each([
    [{ name: 'cart', persist: true }, 'do not combine'],
    [{ name: 'http-client' }, 'Try http-client-store'],
  ])('refuses --query with %j', async (options, message) => {
    await expect(generate({ ...options, query: true })).rejects.toThrow(message);
  });

  it('does not overwrite a file', async () => {
    tree.create('/shop/src/app/cart.ts', 'mine');

    await expect(generate({ name: 'cart' })).rejects.toThrow('/shop/src/app/cart.ts');
    expect(tree.readText('/shop/src/app/cart.ts')).toBe('mine');
  });
});
