// Puppeteer drives these tabs: under Playwright a page is never frozen, cached or left in a dialog.
import { test as base, chromium } from '@playwright/test';
import { type Browser, type BrowserContext, launch } from 'puppeteer-core';
import { findChromium } from '../../scripts/find-program.mjs';

export const test = base.extend<{ profile: BrowserContext }, { realBrowser: Browser }>({
  realBrowser: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const executablePath = findChromium() ?? chromium.executablePath();
      const browser = await launch({ executablePath, args: ['--no-sandbox'] });
      await use(browser);
      await browser.close();
    },
    { scope: 'worker' },
  ],

  /** A browser profile with storages of its own. */
  profile: async ({ realBrowser }, use) => {
    const profile = await realBrowser.createBrowserContext();
    await use(profile);
    await profile.close();
  },
});
