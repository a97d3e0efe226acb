import { expect } from '@playwright/test';
import type { BrowserContext, Page } from 'puppeteer-core';
import type { Row } from './app';

export const STORAGES = ['local', 'indexedDb'] as const;

export const started = (page: Page) => page.waitForFunction(() => !!window.list, { polling: 20 });
export const rowsOf = (page: Page) => page.evaluate(() => window.list.state().rows as Row[]);
export const idsOf = async (page: Page) => (await rowsOf(page)).map(({ id }) => id).sort();
export const errorsOf = (page: Page) => page.evaluate(() => window.errors);
export const named = (prefix: string, length: number) =>
  Array.from({ length }, (_, index) => `${prefix}${index}`);

export async function openTab(context: BrowserContext, url: string) {
  const page = await context.newPage();
  await page.goto(url);
  await started(page);
  return page;
}

export function addAndSave(page: Page, ids: string[]) {
  return page.evaluate(async (ids) => {
    for (const id of ids) await (window.list.add(id), window.list.saved.flush());
  }, ids);
}

/** Three tabs make 200 changes each, as fast as they can save: adds, edits and removals. */
export async function race(open: () => Promise<Page>) {
  const tabs = [await open(), await open(), await open()];
  const work = async (name: string, moment: number) => {
    while (Date.now() < moment);
    for (let i = 0; i < 200; i++) {
      if (i % 10 === 8) window.list.edit(`${name}${i - 8}`);
      else if (i % 10 === 9) window.list.remove(`${name}${i - 8}`);
      else window.list.add(`${name}${i}`);
      await window.list.saved.flush();
      // Lets the page hear of the others, without the throttling of a hidden page's timers.
      const { port1, port2 } = new MessageChannel();
      await new Promise((go) => ((port1.onmessage = go), port2.postMessage(0)));
    }
  };
  const moment = Date.now() + 300;
  await Promise.all(tabs.map((tab, index) => tab.evaluate(work, 'abc'[index], moment)));

  const expected = [...'abc']
    .flatMap((name) => named(name, 200))
    .filter((id) => !/[189]$/.test(id))
    .map((id) => `${id} ${id.endsWith('0') ? 1 : 0}`)
    .sort();
  const summary = async (tab: Page) =>
    (await rowsOf(tab)).map(({ id, edits = 0 }) => `${id} ${edits}`);
  for (const tab of tabs)
    await expect.poll(async () => (await summary(tab)).sort()).toEqual(expected);
  tabs.push(await open());
  const orders = async () => new Set((await Promise.all(tabs.map(summary))).map(String)).size;
  await expect.poll(orders).toBe(1);
  expect((await summary(tabs[3])).sort()).toEqual(expected);
  expect((await Promise.all(tabs.map(errorsOf))).flat()).toEqual([]);
}
