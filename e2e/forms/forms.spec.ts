// Real keystrokes, since only a browser has a caret and its own idea of a number or a date.
import { expect, type Locator, type Page, test } from '@playwright/test';
import { serveApp } from '../support/serve-app';
import type {} from './app';

const HTML = '<!doctype html><app-root></app-root><script type="module" src="/app.js"></script>';

let site: Awaited<ReturnType<typeof serveApp>>;
test.use({ locale: 'en-US' });
test.beforeAll(async () => {
  site = await serveApp(new URL('app.ts', import.meta.url), { format: 'esm' }, HTML, {});
});
test.afterAll(() => site.close());
test.afterEach(async ({ page }) => {
  expect(await page.evaluate(() => window.orders.errors)).toEqual([]);
});

async function open(page: Page, path: string) {
  await page.goto(`${site.url}/${path}`);
  await page.waitForFunction(() => !!window.orders);
}

const order = (page: Page) => page.evaluate(() => window.orders.state().order);
const storedLines = async (page: Page) => (await order(page)).lines.map(({ text }) => text);
const caretIn = (input: Locator) =>
  input.evaluate(
    (node: HTMLInputElement) => node === document.activeElement && node.selectionStart,
  );

async function expectLines(page: Page, texts: string[]) {
  const shown = () =>
    page.getByLabel('Line').evaluateAll((all: HTMLInputElement[]) => all.map(({ value }) => value));
  await expect.poll(shown).toEqual(texts);
  expect(await storedLines(page)).toEqual(texts);
}

/** Lets the page render after each key, which is when a binding would write back. */
async function type(page: Page, ...keys: string[]) {
  for (const key of keys) {
    await page.keyboard.press(key);
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
  }
}

for (const binding of ['ngModel', 'syncForm', 'signals']) {
  test.describe(`typing through ${binding}`, () => {
    test.beforeEach(({ page }) => open(page, binding));

    test('stores text, a number, a date and a choice as they were typed', async ({ page }) => {
      await page.getByLabel('Name').focus();
      await type(page, ...'Ala', 'ArrowLeft', 'ArrowLeft', ...'d ');
      expect(await caretIn(page.getByLabel('Name'))).toBe(3);
      await type(page, 'Tab', ...'-1.050', 'Tab', ...'02032026');
      await page.getByLabel('Size').focus();
      await type(page, 'M');

      await expect(page.getByLabel('Price')).toHaveValue('-1.050');
      expect(await order(page)).toMatchObject({
        name: 'Ad la',
        price: -1.05,
        day: '2026-02-03',
        size: 'M',
      });
    });

    test('goes to its own row as rows are added, moved, removed and undone', async ({ page }) => {
      const typeIn = async (index: number, key: string) => {
        await page.getByLabel('Line').nth(index).focus();
        await type(page, 'End', key);
      };
      await page.getByRole('button', { name: 'Add' }).click();
      await typeIn(2, 'a');
      await page.getByRole('button', { name: 'Raise' }).click();
      await expectLines(page, ['a', 'line 1', 'line 2']);
      await typeIn(1, 'b');
      await page.getByRole('button', { name: 'Remove' }).click();
      await expectLines(page, ['line 1b', 'line 2']);

      await page.evaluate(() => window.orders.history.undo());
      await expectLines(page, ['a', 'line 1b', 'line 2']);
      await typeIn(0, 'c');
      await typeIn(2, 'd');
      await expectLines(page, ['ac', 'line 1b', 'line 2d']);
      expect((await order(page)).lines.map(({ id }) => id)).toEqual([3, 1, 2]);
    });

    test('keeps its caret and its text through a rollback', async ({ page }) => {
      await page.evaluate(() => void window.orders.guess());
      await expectLines(page, ['guess', 'line 1', 'line 2']);
      await page.getByLabel('Line').last().focus();
      await type(page, 'Home', ...'ab');

      await page.evaluate(() => window.orders.refuse());
      await expectLines(page, ['line 1', 'abline 2']);
      await expect(page.getByLabel('Size')).toHaveValue('S');
      expect(await caretIn(page.getByLabel('Line').last())).toBe(2);
      await type(page, 'c');
      await expectLines(page, ['line 1', 'abcline 2']);
    });

    test('finishes a number while a rollback and an undo arrive', async ({ page }) => {
      await page.evaluate(() => void window.orders.guess());
      await page.getByLabel('Price').focus();
      await type(page, ...'1.0');
      await page.evaluate(() => window.orders.refuse());
      await expectLines(page, ['line 1', 'line 2']);
      await page.evaluate(() => window.orders.edit(({ lines }) => lines.pop()));
      await expectLines(page, ['line 1']);
      await page.evaluate(() => window.orders.history.undo());
      await expectLines(page, ['line 1', 'line 2']);
      await type(page, '5');
      expect((await order(page)).price).toBe(1.05);
    });

    test('keeps the focus when the typing itself is undone', async ({ page }) => {
      await page.getByLabel('Line').last().focus();
      await type(page, 'End', 'x');
      await page.evaluate(() => window.orders.history.undo());
      await expectLines(page, ['line 1', 'line 2']);
      await type(page, 'y');
      await expectLines(page, ['line 1', 'line 2y']);
    });

    test('is gone after a sign-out', async ({ page }) => {
      await page.getByLabel('Name').focus();
      await type(page, ...'Ada', 'Tab', '7');
      await page.getByRole('button', { name: 'Add' }).click();
      await page.evaluate(() => window.orders.signOut());
      await expectLines(page, ['line 1', 'line 2']);
      await expect(page.getByLabel('Name')).toHaveValue('');
      await expect(page.getByLabel('Price')).toHaveValue('');
    });
  });
}

test('Signal Forms edit a copy of frozen state, and go on after saving it', async ({ page }) => {
  await open(page, 'copy');
  for (const [key, before, after] of [
    ['a', 'line 2', 'line 2a'],
    ['b', 'line 2a', 'line 2ab'],
  ]) {
    await page.getByLabel('Line').last().focus();
    await type(page, 'End', key);
    expect(await storedLines(page)).toEqual(['line 1', before]);
    await page.getByRole('button', { name: 'Save' }).click();
    await expectLines(page, ['line 1', after]);
  }
});
