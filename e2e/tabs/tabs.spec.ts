import { expect } from '@playwright/test';
import type { BrowserContext, Dialog, Page } from 'puppeteer-core';
import { test } from '../support/real-tabs';
import { bundleFirstRelease, serveSite } from './site';
import { addAndSave, errorsOf, idsOf, named, openTab, race, started, STORAGES } from './tabs';

// In one worker, so that they share a browser and its bundles.
test.describe.configure({ mode: 'default' });

let site: Awaited<ReturnType<typeof serveSite>>;
let firstRelease: Promise<string> | undefined;
let context: BrowserContext;

test.beforeAll(async () => void (site = await serveSite()));
test.afterAll(() => site.close());
test.beforeEach(({ profile }) => void (context = profile));

const eventsOf = (page: Page) => page.evaluate(() => window.events);

async function expectAll(pages: Page[], ids: string[]) {
  for (const page of pages) await expect.poll(() => idsOf(page)).toEqual([...ids].sort());
  expect((await Promise.all(pages.map(errorsOf))).flat()).toEqual([]);
}

async function reload(page: Page) {
  await page.reload();
  await started(page);
}

for (const storage of STORAGES) {
  const open = () => openTab(context, `${site.url}/?storage=${storage}`);

  test(`${storage}: three tabs make 600 changes, and none is lost or doubled`, () => race(open));

  test(`${storage}: two tabs add 100 rows each, 30 ms apart`, async () => {
    const tabs = [await open(), await open()];
    const work = async (ids: string[]) => {
      for (const id of ids) await (window.list.add(id), new Promise((go) => setTimeout(go, 30)));
    };
    await Promise.all(tabs.map((tab, index) => tab.evaluate(work, named('ab'[index], 100))));
    await expectAll(tabs, [...named('a', 100), ...named('b', 100)]);
  });

  test(`${storage}: a frozen tab holds nobody up, and keeps its own change`, async () => {
    const [frozen, active] = [await open(), await open()];
    const session = await frozen.createCDPSession();
    await frozen.evaluate(() => {
      // The worst moment to begin a transaction.
      document.addEventListener(
        'freeze',
        () => (window.list.add('last'), window.list.saved.flush()),
      );
      window.list.add('unsaved');
    });
    await session.send('Page.setWebLifecycleState', { state: 'frozen' });
    await addAndSave(active, named('a', 10));
    expect(await errorsOf(active)).toEqual([]);
    await reload(active);
    expect(await idsOf(active)).toEqual(expect.arrayContaining(named('a', 10)));

    await session.send('Page.setWebLifecycleState', { state: 'active' });
    expect(await eventsOf(frozen)).toEqual(['freeze', 'resume']);
    await expectAll([frozen, active], [...named('a', 10), 'unsaved', 'last']);
  });

  for (const how of ['adds a row', 'clears, and saves for a new user']) {
    test(`${storage}: a page returns from the cache after another ${how}`, async () => {
      const [other, cached] = [await open(), await open()];
      await cached.bringToFront();
      await addAndSave(cached, ['old']);
      await expectAll([other], ['old']);
      await cached.goto(`${site.url}/blank`);
      if (how !== 'adds a row')
        await other.evaluate(() => (window.list.reset(), window.list.saved.clear()));
      await addAndSave(other, ['new']);

      await cached.goBack();
      await started(cached);
      await addAndSave(cached, ['back']);
      expect(await eventsOf(cached)).toContain('restored');
      await expectAll([cached, other], ['new', 'back', ...(how === 'adds a row' ? ['old'] : [])]);
    });
  }

  for (const fate of ['stays', 'closes']) {
    test(`${storage}: a dialog erases nothing of a tab that saves and ${fate}`, async () => {
      const [other, asking] = [await open(), await open()];
      await addAndSave(other, ['kept', 'doomed']);
      await expectAll([asking], ['kept', 'doomed']);
      const dialog = new Promise<Dialog>((resolve) => asking.once('dialog', resolve));
      const answered = asking.evaluate(() => {
        window.list.add('before');
        if (confirm('Remove it?')) window.list.remove('doomed');
        return window.list.saved.flush();
      });
      await dialog;
      await addAndSave(other, named('a', 20));
      if (fate === 'closes') await other.close();
      await (await dialog).accept();
      await answered;
      const ids = ['kept', 'before', ...named('a', 20)];
      await expectAll([asking], ids);
      await expectAll([fate === 'stays' ? other : await open()], ids);
    });
  }

  test(`${storage}: a reload right after a change loses nothing, beside a busy tab`, async () => {
    const [busy, page] = [await open(), await open()];
    await busy.evaluate(() => {
      let count = 0;
      const timer = setInterval(
        () => (window.list.add(`b${count++}`), window.list.saved.flush()),
        10,
      );
      Object.assign(window, { finish: () => (clearInterval(timer), count) });
    });
    for (const id of named('r', 10)) {
      await Promise.all([
        page.waitForNavigation(),
        page.evaluate((id) => (window.list.add(id), location.reload()), id),
      ]);
      await started(page);
    }
    const count = (await busy.evaluate('finish()')) as number;
    await expectAll([page, busy], [...named('r', 10), ...named('b', count)]);
  });

  test(`${storage}: a tab of the first release shares the storage`, async () => {
    test.slow();
    const old = await context.newPage();
    await old.goto(`${site.url}/blank?storage=${storage}`);
    await old.evaluate(await (firstRelease ??= bundleFirstRelease()));
    await started(old);
    const page = await open();

    await addAndSave(page, ['a', 'doomed']);
    await expectAll([old], ['a', 'doomed']);
    await old.evaluate(() => window.list.remove('doomed'));
    await addAndSave(old, ['b']);
    await expectAll([page], ['a', 'b']);
    await addAndSave(page, ['c']);
    await expectAll([old, page], ['a', 'b', 'c']);

    // It leaves format 2 alone.
    await page.evaluate(() => window.list.add('d', { link: new URL('http://localhost/d') }));
    await expect.poll(() => errorsOf(old)).toEqual(['NEWER_DATA']);
    await addAndSave(old, ['unsaved']);
    await reload(page);
    await expectAll([page], ['a', 'b', 'c', 'd']);
    expect(await page.evaluate(() => window.list.state().rows[3].link!.pathname)).toBe('/d');
  });
}

test('local: a save that found no room joins what another tab saved meanwhile', async () => {
  const open = () => openTab(context, `${site.url}/?storage=local`);
  const [page, other] = [await open(), await open()];
  const large = 'x'.repeat(2000);
  await page.evaluate(() => {
    localStorage.setItem('room', 'x'.repeat(1000));
    for (let size = 2 ** 23, i = 0; size >= 1; i++) {
      try {
        localStorage.setItem(`filler${i}`, 'x'.repeat(size));
      } catch {
        size /= 2;
      }
    }
    localStorage.removeItem('room');
  });
  await addAndSave(page, [large]);
  expect(await errorsOf(page)).toEqual(['STORAGE_FAILED']);
  await addAndSave(other, ['small']);
  await expect.poll(() => idsOf(page)).toEqual(['small', large]);

  await page.evaluate(() => {
    for (const key of Object.keys(localStorage))
      if (key !== 'ioc:list') localStorage.removeItem(key);
  });
  await addAndSave(page, ['then']);
  await expectAll([other], ['small', 'then', large]);
});

test('indexedDb: the database can be deleted while a service is live', async () => {
  const open = () => openTab(context, `${site.url}/?storage=indexedDb`);
  const page = await open();
  await addAndSave(page, ['a']);
  const outcome = await page.evaluate(
    () =>
      new Promise((resolve) => {
        const request = indexedDB.deleteDatabase('ngx-ioc-state');
        request.onsuccess = request.onblocked = request.onerror = ({ type }) => resolve(type);
      }),
  );
  const next = await open();
  expect([outcome, await idsOf(next)]).toEqual(['success', []]);
  await addAndSave(page, ['b']);
  await expectAll([page, next], ['a', 'b']);
});
