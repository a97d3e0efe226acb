// The browser's own history and scrolling, which the specs only imitate.
import { expect, type Page, test } from '@playwright/test';
import { serveApp } from '../support/serve-app';

const HTML = `<!doctype html><base href="/"><app-root></app-root>
<script type="module" src="/app.js"></script>`;

let site: Awaited<ReturnType<typeof serveApp>>;
test.beforeAll(async () => {
  site = await serveApp(new URL('app.ts', import.meta.url), { format: 'esm' }, HTML, {});
});
test.afterAll(() => site.close());

/** The Router scrolls by the next frame. */
const painted = (page: Page) =>
  page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));

for (const path of ['/list', '/top', '/list#top']) {
  test(`typing on ${path} moves neither the page nor the focus`, async ({ page }) => {
    await page.goto(site.url + path);
    await page.getByLabel('Search').waitFor();
    await painted(page);
    await page.getByLabel('Search').click();
    const top = await page.evaluate(() => scrollY);
    for (const key of 'tea') {
      await page.keyboard.press(key);
      await painted(page);
      expect(await page.evaluate(() => scrollY)).toBe(top);
    }
    expect(top).toBeGreaterThan(2000);
    await expect(page).toHaveURL(/\?q=tea/);
  });
}

test('a slider that replaces adds no history entry', async ({ page }) => {
  await page.goto(`${site.url}/list`);
  await page.getByLabel('Max').focus();
  const entries = await page.evaluate(() => history.length);
  for (let i = 0; i < 120; i++) await page.keyboard.press('ArrowRight');
  await expect(page).toHaveURL(`${site.url}/list?max=120`);
  expect(await page.evaluate(() => history.length)).toBe(entries);
});

test('Back from the login page finds nothing of the user who signed out', async ({ page }) => {
  await page.goto(`${site.url}/list?q=secret`);
  await expect(page.getByLabel('Search')).toHaveValue('secret');
  await page.getByRole('button', { name: 'Sign out' }).click();
  await expect(page).toHaveURL(`${site.url}/login`);
  await page.goBack();
  await expect(page.getByLabel('Search')).toHaveValue('');
  await expect(page).toHaveURL(`${site.url}/list`);
});
