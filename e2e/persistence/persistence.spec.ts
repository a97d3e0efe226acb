import { type BrowserContext, expect, type Page, test } from '@playwright/test';
import type {} from './app';
import { servePage } from './serve';

let site: Awaited<ReturnType<typeof servePage>>;
test.beforeAll(async () => void (site = await servePage()));
test.afterAll(() => site.close());

const started = (page: Page) => page.waitForFunction(() => !!window.notes);
const stateOf = (page: Page) => page.evaluate(() => window.notes.state());
const probeOf = (page: Page) => page.evaluate(() => window.probe);

async function openTab(context: BrowserContext, storage: string, path = '/') {
  const page = await context.newPage();
  await page.goto(`${site.url}${path}?storage=${storage}`);
  await started(page);
  return page;
}

for (const storage of ['local', 'session', 'indexedDb']) {
  test(`${storage}: a change survives a reload in the same task`, async ({ context }) => {
    const page = await openTab(context, storage);
    const reloaded = page.waitForEvent('load');
    await page.evaluate(() => {
      window.notes.add({ at: new Date(5), big: 1n });
      location.reload();
    });
    await reloaded;
    await started(page);
    expect((await stateOf(page)).items).toEqual([{ at: new Date(5), big: 1n }]);
  });
}

for (const storage of ['local', 'indexedDb']) {
  test(`${storage}: a change survives closing the tab before its timer`, async ({ context }) => {
    const other = await openTab(context, storage);
    const page = await openTab(context, storage);
    await page.evaluate(() => {
      // With no timer, only the closing itself can save.
      Object.assign(window, { setTimeout: () => 0 });
      window.notes.add('last words');
    });
    await page.close();
    await expect
      .poll(async () => {
        await other.reload();
        await started(other);
        return (await stateOf(other)).items;
      })
      .toEqual(['last words']);
  });

  test(`${storage}: three tabs follow a burst with one write and no echo`, async ({ context }) => {
    const tabs = await Promise.all([1, 2, 3].map(() => openTab(context, storage)));
    await tabs[0].evaluate(() => {
      for (let a = 1; a <= 1000; a++) window.notes.set({ a });
    });
    for (const tab of tabs) await expect.poll(() => stateOf(tab)).toMatchObject({ a: 1000 });
    for (const tab of tabs) await tab.evaluate(() => window.notes.saved.flush());
    expect(await Promise.all(tabs.map(probeOf))).toEqual(
      [1, 0, 0].map((writes) => ({ writes, errors: [] })),
    );
  });

  test(`${storage}: three tabs that write at one moment keep all three keys`, async ({
    context,
  }) => {
    const tabs = await Promise.all([1, 2, 3].map(() => openTab(context, storage)));
    for (let round = 1; round <= 5; round++) {
      const write = async ([key, value, moment]: readonly [string, number, number]) => {
        // Busy, so that the tab hears nothing of the others before it writes.
        while (Date.now() < moment);
        window.notes.set({ [key]: value });
        await window.notes.saved.flush();
      };
      const moment = Date.now() + 100;
      await Promise.all(
        tabs.map((tab, i) => tab.evaluate(write, ['abc'[i], round, moment] as const)),
      );
      for (const tab of tabs) {
        await expect.poll(() => stateOf(tab)).toMatchObject({ a: round, b: round, c: round });
      }
    }
    const next = await openTab(context, storage);
    await expect.poll(() => stateOf(next)).toMatchObject({ a: 5, b: 5, c: 5 });
  });

  test(`${storage}: the app runs in memory where storage is blocked`, async ({ context }) => {
    const page = await openTab(context, storage, '/sandboxed');
    await page.evaluate(() => (window.notes.add('here'), window.notes.saved.flush()));
    expect((await stateOf(page)).items).toEqual(['here']);
    expect(await probeOf(page)).toEqual({ errors: ['STORAGE_FAILED'], writes: 0 });
  });
}

test('a full quota is reported and spares the last copy, and the next change is saved', async ({
  context,
}) => {
  const page = await openTab(context, 'local');
  const storedState = () => page.evaluate(() => JSON.parse(localStorage['ioc:notes']).state);
  await page.evaluate(async () => {
    window.notes.add('good');
    await window.notes.saved.flush();
    for (let size = 2 ** 23, i = 0; size >= 1; i++) {
      try {
        localStorage.setItem(`filler${i}`, 'x'.repeat(size));
      } catch {
        size /= 2;
      }
    }
    window.notes.add('no room for this'.repeat(10));
  });
  await expect.poll(async () => (await probeOf(page)).errors).toEqual(['STORAGE_FAILED']);
  expect((await storedState()).items).toEqual(['good']);

  await page.evaluate(() => {
    for (const key of Object.keys(localStorage))
      if (key.startsWith('filler')) localStorage.removeItem(key);
    window.notes.set({ a: 1 });
  });
  await expect.poll(storedState).toEqual(await stateOf(page));
  expect(await page.evaluate(() => window.notes.saved.error())).toBeUndefined();
});

test('IndexedDB holds more than localStorage can', async ({ context }) => {
  const page = await openTab(context, 'indexedDb');
  await page.evaluate(() => (window.notes.add('x'.repeat(20e6)), window.notes.saved.flush()));
  const next = await openTab(context, 'indexedDb');
  expect(await next.evaluate(() => String(window.notes.state().items[0]).length)).toBe(20e6);
});

test('a full IndexedDB is reported and spares the last copy, and the next change is saved', async ({
  context,
}) => {
  const page = await context.newPage();
  const browser = await context.newCDPSession(page);
  await page.goto(`${site.url}/?storage=local`);
  // Before the database opens, since Chromium remembers for a while how much room it had.
  await browser.send('Storage.overrideQuotaForOrigin', { origin: site.url, quotaSize: 2 ** 20 });
  await page.goto(`${site.url}/?storage=indexedDb`);
  await started(page);
  await page.evaluate(async () => {
    window.notes.add('good');
    await window.notes.saved.flush();
    // Random, so that it cannot be compressed to fit.
    window.notes.add(Array.from({ length: 300_000 }, Math.random).join());
    await window.notes.saved.flush();
  });
  expect((await probeOf(page)).errors).toEqual(['STORAGE_FAILED']);
  const other = await openTab(context, 'indexedDb');
  expect((await stateOf(other)).items).toEqual(['good']);

  await browser.send('Storage.overrideQuotaForOrigin', { origin: site.url });
  await page.evaluate(() => window.notes.set({ a: 1 }));
  await expect.poll(() => other.evaluate(() => window.notes.state().items.length)).toBe(2);
});
