import { expect, test } from '@playwright/test';
import { launch } from 'puppeteer-core';
import { findProgram } from '../scripts/find-program.mjs';
import { IN_PROGRESS, NOTES, OFFLINE } from './support/seed';
import { serveSite } from './tabs/site';
import { openTab, race, STORAGES } from './tabs/tabs';

// Playwright drives only its own patched Firefox; Puppeteer drives the one that people have.
const executablePath = findProgram('firefox-esr', 'firefox');

test.beforeEach(() => {
  test.skip(!executablePath && !process.env['CI'], 'Firefox is not on PATH');
  expect(executablePath, 'firefox-esr or firefox on PATH').toBeDefined();
  test.slow();
});

test('the main flow works in Firefox', async ({ baseURL }) => {
  const browser = await launch({ browser: 'firefox', executablePath });
  try {
    const page = await browser.newPage();
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(String(error)));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    const texts = (selector: string) => () =>
      page.$$eval(selector, (nodes) => nodes.map((node) => node.textContent.trim()));
    const title = () => page.$eval('input#card-title', (input) => input.value);
    const click = (selector: string) => page.locator(selector).click();
    const open = async (path: string) => {
      await page.goto(baseURL + path);
      await page.waitForSelector('[data-ready="true"]');
    };

    await page.setViewport({ width: 1280, height: 900 });
    await open('/');
    await page.type('[aria-label="New card in To do"]', 'Sweep');
    await page.keyboard.press('Enter');
    await click('[aria-label="Move “Sweep” to In progress"]');
    await expect.poll(texts('[aria-label="In progress"] h3')).toEqual([...IN_PROGRESS, 'Sweep']);

    await click('h3 button::-p-text(Sweep)');
    await page.waitForSelector('dialog[open]');
    await page.keyboard.press('End');
    await page.keyboard.type('s');
    await click('[aria-label="Undo"]');
    await expect.poll(title).toBe('Sweep');
    await click('[aria-label="Redo"]');
    await expect.poll(title).toBe('Sweeps');
    await click('dialog [type="submit"]');
    await expect.poll(texts('[role="log"] span')).toContain('You edited “Sweeps”');
    await expect.poll(texts('[aria-label="Connection"]')).toEqual(['']);

    await open('/settings');
    await page.type('#name', 'Design');
    await open('/');
    await expect.poll(texts('h1')).toEqual(['Design’s board']);
    await expect.poll(texts('[aria-label="In progress"] h3')).toEqual([...IN_PROGRESS, 'Sweeps']);

    await click('[aria-label="Delete “Sweeps”"]');
    await expect.poll(texts('[aria-label="In progress"] h3')).toEqual(IN_PROGRESS);
    await page.type('[aria-label="Search cards"]', 'offline');
    await expect.poll(texts('h3')).toEqual([NOTES, OFFLINE]);
    expect(await page.evaluate(() => location.search)).toBe('?q=offline');
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
  }
});

for (const storage of STORAGES) {
  test(`${storage}: three Firefox tabs make 600 changes, and none is lost or doubled`, async () => {
    const site = await serveSite();
    const browser = await launch({ browser: 'firefox', executablePath });
    try {
      await race(() => openTab(browser.defaultBrowserContext(), `${site.url}/?storage=${storage}`));
    } finally {
      await browser.close();
      site.close();
    }
  });
}
