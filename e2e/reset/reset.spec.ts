import { expect } from '@playwright/test';
import type { BrowserContext, Dialog, Page } from 'puppeteer-core';
import { test } from '../support/real-tabs';
import { serveApp } from '../support/serve-app';

// In one worker, so that they share a browser and a bundle.
test.describe.configure({ mode: 'default' });

let site: Awaited<ReturnType<typeof serveApp>>;
test.beforeAll(async () => {
  site = await serveApp(
    new URL('app.ts', import.meta.url),
    { minify: true, define: { ngDevMode: 'false' } },
    '<!doctype html><script src="/app.js"></script>',
    { '/elsewhere': "script-src 'unsafe-eval'", '/blocked': 'sandbox allow-scripts' },
  );
});
test.afterAll(() => site.close());

const started = (page: Page) => page.waitForFunction(() => !!window.user, { polling: 20 });
const linesOf = (page: Page) => page.evaluate(() => window.user.lines());
const logOf = (page: Page) => page.evaluate(() => window.log);
const writeAndSave = (page: Page, line: string) =>
  page.evaluate((line) => (window.user.write(line), window.user.save()), line);

async function visit(page: Page, path = '/') {
  await page.goto(site.url + path);
  await started(page);
  return page;
}

function storedIn(page: Page) {
  return page.evaluate(async () => {
    const opening = indexedDB.open('ngx-ioc-state');
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const all = opening.result.transaction('states').objectStore('states').getAll();
    await new Promise((resolve) => (all.onsuccess = resolve));
    opening.result.close();
    return JSON.stringify([all.result, { ...localStorage }, { ...sessionStorage }]);
  });
}

/** Two tabs of the first user, who has saved in both. */
async function signedIn(profile: BrowserContext) {
  const tabs = [await visit(await profile.newPage()), await visit(await profile.newPage())];
  await tabs[0].evaluate(() => {
    window.user.theme.add('dark');
    localStorage.setItem('other library', 'its own');
  });
  for (const [index, tab] of tabs.entries()) await writeAndSave(tab, `SECRET${index}`);
  await expect.poll(async () => String(await linesOf(tabs[0])).match(/SECRET/g)).toHaveLength(5);
  return tabs;
}

async function changeUser(page: Page) {
  await page.evaluate(() => window.user.signOut());
  await writeAndSave(page, 'next');
}

/** The other tab has the next user's data alone, can add to it, and leaves nothing of the last. */
async function expectNextUser(profile: BrowserContext, other: Page) {
  await expect.poll(() => linesOf(other)).toEqual(['next', 'next', '']);
  await writeAndSave(other, 'more');
  const fresh = await visit(await profile.newPage());
  await expect.poll(() => linesOf(fresh)).toEqual(['next,more', 'next,more', '']);
  expect(await fresh.evaluate(() => window.user.theme.state().lines)).toEqual(['dark']);
  const stored = await storedIn(other);
  expect(stored).toContain('its own');
  expect(stored).not.toContain('SECRET');
}

test('a second tab drops its unsaved changes', async ({ profile }) => {
  const [page, other] = await signedIn(profile);
  await other.evaluate(() => {
    const timer = setInterval(() => {
      if (window.log.length) return clearInterval(timer);
      window.user.write('SECRET');
      if (Math.random() < 0.5) void window.user.save();
    });
  });
  await expect.poll(async () => (await linesOf(page))[0].length).toBeGreaterThan(40);
  await changeUser(page);
  await expectNextUser(profile, other);
  expect([await logOf(page), await logOf(other)]).toEqual([['reset'], ['reset']]);
});

for (const fate of ['stays', 'closes']) {
  test(`a tab in a dialog writes nothing back, as the next user’s ${fate}`, async ({ profile }) => {
    const [page, other] = await signedIn(profile);
    const dialog = new Promise<Dialog>((resolve) => other.once('dialog', resolve));
    const answered = other.evaluate(() => {
      if (confirm('Save it?')) window.user.write('SECRET');
      return window.user.save();
    });
    await dialog;
    await changeUser(page);
    if (fate === 'closes') await page.close();
    await (await dialog).accept();
    await answered;
    await expectNextUser(profile, other);
    if (fate === 'stays') {
      await expect.poll(() => linesOf(page)).toEqual(['next,more', 'next,more', 'next']);
    }
  });
}

test('a frozen tab resets as it wakes', async ({ profile }) => {
  const [page, other] = await signedIn(profile);
  const session = await other.createCDPSession();
  await other.evaluate(() => {
    document.addEventListener('freeze', () => (window.user.write('SECRET'), window.user.save()));
  });
  await session.send('Page.setWebLifecycleState', { state: 'frozen' });
  await changeUser(page);
  await session.send('Page.setWebLifecycleState', { state: 'active' });
  await expectNextUser(profile, other);
  expect(await logOf(other)).toEqual(['woke', 'reset']);
});

test('a page resets as it returns from the back/forward cache', async ({ profile }) => {
  const [page, other] = await signedIn(profile);
  await other.bringToFront();
  await other.evaluate(() => window.user.write('SECRET'));
  await other.goto(`${site.url}/elsewhere`);
  await changeUser(page);
  await other.goBack();
  await started(other);
  await expectNextUser(profile, other);
  expect(await logOf(other)).toEqual(['woke', 'reset']);
});

test('a tab that was on another page has nothing in its session storage', async ({ profile }) => {
  const [page, other] = await signedIn(profile);
  await other.goto(`${site.url}/elsewhere`);
  await changeUser(page);
  await expectNextUser(profile, await visit(other));
});

for (const path of ['/?again', '/elsewhere']) {
  test(`a page that goes to ${path} in the same tick leaves nothing`, async ({ profile }) => {
    const [page, other] = await signedIn(profile);
    await other.close();
    await Promise.all([
      page.waitForNavigation(),
      page.evaluate((path) => {
        window.user.write('SECRET');
        window.user.signOut();
        location.replace(path);
      }, path),
    ]);
    await visit(page);
    expect(await linesOf(page)).toEqual(['', '', '']);
    await expect.poll(() => storedIn(page)).not.toContain('SECRET');
    await writeAndSave(page, 'next');
    await expectNextUser(profile, await visit(await profile.newPage()));
  });
}

test('with storage blocked, memory is reset and the failure is reported', async ({ profile }) => {
  const page = await visit(await profile.newPage(), '/blocked');
  await writeAndSave(page, 'SECRET');
  await page.evaluate(() => ((window.log = []), window.user.signOut()));
  expect(await linesOf(page)).toEqual(['', '', '']);
  expect(await logOf(page)).toEqual(expect.arrayContaining(['STORAGE_FAILED', 'reset']));
});
