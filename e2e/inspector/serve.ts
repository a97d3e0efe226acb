import { test as base } from '@playwright/test';
import { serveApp } from '../support/serve-app';
import type { App } from './app';

declare global {
  const app: App;
}

const PAGE = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Inspector</title>
<meta name="viewport" content="width=device-width"><app-root></app-root>
<script type="module" src="app.js"></script></html>`;

/** A test whose page is `app.ts`, with the inspector open. `/strict` forbids inline styles. */
export const test = base.extend<object, { origin: string }>({
  origin: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads this pattern for dependencies
    async ({}, use) => {
      const site = await serveApp(new URL('app.ts', import.meta.url), { format: 'esm' }, PAGE, {
        '/strict': "style-src 'none'",
      });
      await use(site.url);
      site.close();
    },
    { scope: 'worker' },
  ],
  page: async ({ page, origin }, use) => {
    await page.goto(origin);
    await page.waitForFunction(() => 'app' in window);
    await use(page);
  },
});
