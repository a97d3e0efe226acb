import { chromium, expect as defaultExpect } from '@playwright/test';
import express from 'express';
import { once } from 'node:events';
import { findChromium } from '../../scripts/find-program.mjs';

const expect = defaultExpect.configure({ timeout: 15_000 });

async function useShop(page, url, usesZone) {
  const shows = (id, text) => expect(page.locator(`#${id}`)).toHaveText(text);
  const click = async (...names) => {
    for (const name of names) {
      await page.locator('app-shop > button').getByText(name, { exact: true }).click();
    }
  };

  await page.goto(url);
  await shows('ready', 'true');
  expect(await page.evaluate(() => 'Zone' in window)).toBe(usesZone);
  await shows('origin', 'true');

  await shows('catalogue', 'fig false server resolved 0');
  await click('Like');
  await shows('catalogue', 'fig true server resolved 1');

  await click('Add', 'Coupon');
  await shows('basket', '1 SPRING');
  await shows('activity', 'added pear');

  await click('Redux');
  await shows('basket', '2 SPRING');
  await shows('redux', '{"items":["pear","plum"],"coupon":"SPRING"}');

  await click('Reserve', 'Take');
  // Once shown, the computeds are up to date, so the audit reads no state itself.
  await shows('stock', '6 30');
  await click('Audit');
  await shows('audit', '30');
  await click('Refuse');
  await shows('stock', '9 45 refused');
  await shows('audit', '45');

  await shows('counter', '1 idle');
  await click('Increment', 'Load');
  await shows('counter', '2 loaded');

  await click('Plan', 'Plan', 'Undo');
  await shows('todos', '1');
  await click('Redo');
  await shows('todos', '2 2032');

  await page.getByLabel('Search', { exact: true }).fill('plum');
  await expect(page).toHaveURL(`${url}?search=plum`);

  const inspector = page.getByRole('region', { name: 'State inspector' });
  await inspector.getByRole('tab', { name: 'Timeline' }).click();
  await expect(inspector.getByText('filter.search')).toBeVisible();

  await click('Generated', 'Save');
  await shows('saved', 'true');
  await page.goto(`${url}?search=fig&page=4`);
  await shows('ready', 'true');
  await shows('generated', '4');
  await shows('todos', '2 2032');
  await shows('filter', 'fig 5');

  await click('Leave');
  await shows('todos', '0');
  await shows('catalogue', 'fig false browser resolved 0');
  await expect(page).toHaveURL(url);
}

/** Serves a production build, and uses every entry point in it. Any logged error fails. */
export async function drive(folder, usesZone) {
  const browser = await chromium.launch({ executablePath: findChromium() });
  const server = express().use(express.static(folder)).listen(0, '127.0.0.1');
  const errors = [];
  try {
    await once(server, 'listening');
    const page = await browser.newPage();
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await useShop(page, `http://127.0.0.1:${server.address().port}/`, usesZone);
    expect(errors).toEqual([]);
  } catch (error) {
    throw new Error([error.stack, ...errors].join('\nThe page logged: '), { cause: error });
  } finally {
    await browser.close();
    server.close();
  }
}
