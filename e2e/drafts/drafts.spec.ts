// Methods that Node 20 lacks, and what only a browser's console shows.
import { expect, test } from '@playwright/test';
import { serveApp } from '../support/serve-app';
import type {} from './app';

/** Each runs on a draft and on plain data, and must give the same answer and the same data. */
const RECIPES: ((data: any) => unknown)[] = [
  (data) => data.numbers.union(new Set([3])),
  (data) => (data.numbers = data.numbers.add(5).difference(new Set([1]))),
  (data) => new Set([2, 9]).intersection(data.numbers),
  (data) =>
    data.numbers.symmetricDifference(
      new Map([
        [2, 0],
        [3, 0],
      ]),
    ),
  (data) => data.numbers.isSubsetOf({ size: 9, has: () => true, keys: () => [].values() }),
  (data) => [data.numbers.isSupersetOf(new Set([1])), data.numbers.isDisjointFrom(data.numbers)],
  (data) => data.chosen.union(new Set(data.rows)),
  (data) => data.chosen.isSubsetOf(new Set(data.rows)),
  (data) => (data.chosen = data.chosen.difference(new Set([data.rows[0]]))),
  (data) => data.members.union(data.chosen).forEach((row: any) => row.id > 5 && row.id++),
  (data) => data.numbers.union([3]),
  (data) => data.lists.getOrInsert('a', []).push(2),
  (data) => data.lists.getOrInsertComputed('b', (key: string) => [key]).push(2),
  (data) => {
    const own: number[] = [];
    data.lists.getOrInsert('b', own).push(1);
    return own.push(2);
  },
  (data) => data.lists.values().forEach((list: number[]) => list.push(7)),
  (data) =>
    data.lists
      .entries()
      .flatMap((entry: unknown[]) => entry)
      .toArray(),
  (data) => data.members.values().find((row: any) => row.id === 8).id++,
  (data) =>
    data.rows
      .values()
      .drop(1)
      .take(1)
      .forEach((row: any) => row.id++),
  (data) =>
    data.rows[Symbol.iterator]()
      .map((row: any) => ++row.id)
      .toArray(),
  (data) => (data.rows = data.rows.toSorted((a: any, b: any) => b.id - a.id))[0].id++,
  (data) => (data.rows = data.rows.with(0, { id: 0 }).toSpliced(1, 1).toReversed())[0].id++,
  (data) => data.rows.findLast((row: any) => row.id < 3).id++,
  (data) => (data.rows = data.rows.flatMap((row: any) => (row.id > 1 ? [row] : []))),
  (data) => (data.groups = (Object as any).groupBy(data.rows, (row: any) => row.id % 2)),
  (data) => (data.groups = (Map as any).groupBy(data.rows, (row: any) => row.id % 2)),
];

function compare(source: string) {
  const recipe = (0, eval)(`(${source})`);
  const create = () => {
    const rows = [{ id: 1 }, { id: 2 }, { id: 3 }];
    const [numbers, members] = [new Set([1, 2]), new Set([{ id: 8 }])];
    const chosen = source.includes('chosen') ? new Set(rows.slice(0, 2)) : null;
    return { rows, numbers, members, chosen, lists: new Map([['a', [1]]]) };
  };
  const print = (value: unknown) =>
    JSON.stringify(value, (_, x) => (x instanceof Map || x instanceof Set ? { of: [...x] } : x));
  const attempt = (data: object) => {
    try {
      return print(recipe(data));
    } catch (error) {
      return (error as Error).name;
    }
  };
  const [plain, defaults] = [create(), create()];
  const expected = { answer: attempt(plain), state: print(plain), earlier: print(create()) };
  let answer;
  const state = window.drafts.edit(defaults, (draft) => (answer = attempt(draft)));
  // A draft that got into the state could not be cloned.
  const actual = { answer, state: print(structuredClone(state)), earlier: print(defaults) };
  return { actual, expected };
}

for (const mode of ['development', 'production']) {
  test.describe(`a draft in ${mode}`, () => {
    let site: Awaited<ReturnType<typeof serveApp>>;
    test.beforeAll(async () => {
      const options = mode === 'production' ? { minify: true, define: { ngDevMode: 'false' } } : {};
      const html = '<!doctype html><script src="/app.js"></script>';
      site = await serveApp(new URL('app.ts', import.meta.url), options, html, {});
    });
    test.afterAll(() => site.close());
    test.beforeEach(async ({ page }) => {
      await page.goto(site.url);
      await page.waitForFunction(() => !!window.drafts);
    });

    test('gives the plain result for the newer methods', async ({ page }) => {
      const refused: string[] = [];
      for (const source of RECIPES.map(String)) {
        const { actual, expected } = await page.evaluate(compare, source);
        expect.soft(actual, source).toEqual(expected);
        if (expected.answer === 'TypeError') refused.push(source);
      }
      // Only the array is no operand. Another error means a method that this browser lacks.
      expect(refused.filter((source) => !source.includes('getOrInsert'))).toHaveLength(1);
    });

    test('has every method of this browser’s Map and Set', async ({ page }) => {
      const unknown = await page.evaluate(() => {
        const refusing: string[] = [];
        window.drafts.edit({ map: new Map(), set: new Set() }, (draft) => {
          for (const keyed of [draft.map, draft.set]) {
            for (const name of Object.getOwnPropertyNames(Object.getPrototypeOf(keyed))) {
              if (name === 'constructor' || name === 'size') continue;
              try {
                keyed[name](name === 'forEach' ? () => 0 : new Set(), () => 0);
              } catch {
                refusing.push(name);
              }
            }
          }
        });
        return refusing;
      });
      expect(unknown).toEqual([]);
    });

    test('is refused by structuredClone, which copies its current value', async ({ page }) => {
      const results = await page.evaluate(() => {
        const seen: unknown[] = [];
        window.drafts.edit({ map: new Map([['a', { n: 1 }]]) }, ({ map }) => {
          map.get('a').n++;
          try {
            seen.push(structuredClone(map));
          } catch (error) {
            seen.push((error as Error).name);
          }
          seen.push([...structuredClone(window.drafts.current(map))]);
        });
        return seen;
      });
      expect(results).toEqual(['DataCloneError', [['a', { n: 2 }]]]);
    });

    test('shows its data in the console, where production needs current', async ({ page }) => {
      // The console draws its one-line previews from these events.
      const session = await page.context().newCDPSession(page);
      await session.send('Runtime.enable');
      const previews: unknown[] = [];
      session.on('Runtime.consoleAPICalled', ({ type, args }) => {
        for (const { preview } of type === 'info' ? args : []) {
          const shown = preview!.properties.filter(({ name }) => !name.startsWith('Symbol('));
          previews.push(shown.map(({ name, value }) => `${name}: ${value}`));
        }
      });
      await page.evaluate((isProduction) => {
        window.drafts.edit({ user: { name: 'ada', old: 1 }, tags: ['a', 'b'] }, (draft) => {
          draft.user.name = 'grace';
          delete draft.user.old;
          draft.tags.shift();
          draft.tags.push('c');
          const values = [draft.user, draft.tags];
          console.info(...(isProduction ? values.map(window.drafts.current) : values));
        });
      }, mode === 'production');
      await expect.poll(() => previews).toEqual([['name: grace'], ['0: b', '1: c']]);
    });
  });
}
