import { expect, type Page } from '@playwright/test';
import { type Site, test } from './serve';

const statusOf = (page: Page) => page.getByRole('status');
const titlesOf = (page: Page) => page.getByRole('listitem');
const search = (page: Page, text: string) => page.getByLabel('Search').fill(text);

async function showTheme(page: Page, site: Site, settings: string) {
  await page.goto(`${site.url}/?${settings}`);
  await search(page, 'dark');
  await expect(titlesOf(page)).toHaveText(['Add a dark theme']);
}

/** Changes the card on the server, as another device would. */
async function retitle(page: Page, site: Site, title: string) {
  const data = { title, notes: '', priority: 'normal', steps: [] };
  expect((await page.request.put(`${site.url}/api/cards/dark-theme`, { data })).ok()).toBe(true);
}

/** Playwright keeps every page visible, so this tells the page what the browser would. */
function setVisibility(page: Page, value: DocumentVisibilityState) {
  return page.evaluate((value) => {
    Object.defineProperty(document, 'visibilityState', { value, configurable: true });
    document.dispatchEvent(new Event('visibilitychange'));
  }, value);
}

test('coming back to the page reloads a stale entry, and leaves a fresh one', async ({
  page,
  site,
}) => {
  await page.clock.install();
  await showTheme(page, site, '');
  await retitle(page, site, 'Ship a dark theme');
  await setVisibility(page, 'hidden');
  await setVisibility(page, 'visible');
  await setVisibility(page, 'hidden');
  await page.clock.fastForward(30_000);
  await expect(titlesOf(page)).toHaveText(['Add a dark theme']);

  await setVisibility(page, 'visible');
  await expect(titlesOf(page)).toHaveText(['Ship a dark theme']);
  expect(site.searches).toHaveLength(2);
});

test('polling brings what changed, and rests while the page is hidden', async ({ page, site }) => {
  await page.clock.install();
  await showTheme(page, site, 'refreshMs=200&staleMs=Infinity');
  await retitle(page, site, 'Ship a dark theme');
  await expect(titlesOf(page)).toHaveText(['Ship a dark theme']);

  await setVisibility(page, 'hidden');
  await expect(statusOf(page)).toHaveText('resolved');
  await retitle(page, site, 'Test the dark theme');
  const { length } = site.searches;
  await page.clock.runFor(5000);
  await expect(statusOf(page)).toHaveText('resolved');
  expect(site.searches).toHaveLength(length);

  await setVisibility(page, 'visible');
  await expect(titlesOf(page)).toHaveText(['Test the dark theme']);
});

for (const client of ['xhr', 'withFetch', 'fetch']) {
  test.describe(`with ${client}`, () => {
    test('a search that failed offline loads when the network returns', async ({
      page,
      context,
      site,
    }) => {
      await showTheme(page, site, `client=${client}&retries=1`);
      let failures = 0;
      page.on('requestfailed', () => failures++);
      await context.setOffline(true);
      await search(page, 'backup');
      await expect(statusOf(page)).toHaveText('error');
      await expect.poll(() => failures).toBe(2);

      await context.setOffline(false);
      await expect(titlesOf(page)).toHaveText(['Rehearse restoring a backup']);
      await expect(statusOf(page)).toHaveText('resolved');
    });

    test('a retry waits for as long as Retry-After asks', async ({ page, site }) => {
      site.upcoming.push(
        (_request, response) => void response.set('Retry-After', '2').sendStatus(429),
      );
      await showTheme(page, site, `client=${client}`);
      const [refused, served] = site.searches;
      // Its own first pause is a second at most.
      expect(served.time - refused.time).toBeGreaterThan(1900);
    });

    test('a search that is given up is aborted at the server', async ({ page, site }) => {
      await showTheme(page, site, `client=${client}`);
      site.upcoming.push(() => undefined);
      await search(page, 'backup');
      await expect(statusOf(page)).toHaveText('loading');
      await expect.poll(() => site.searches).toHaveLength(2);

      await search(page, 'dark');
      await expect(titlesOf(page)).toHaveText(['Add a dark theme']);
      await expect
        .poll(() => site.searches.map(({ q, aborted }) => [q, aborted]))
        .toEqual([
          ['dark', false],
          ['backup', true],
        ]);
    });
  });
}
