import { chromium } from '@playwright/test';
import { findChromium } from '../scripts/find-program.mjs';
import { formatTime, LIBRARIES, OURS, printTable } from './table.mjs';

const PAGE =
  '<style>app-row { display: block; height: 20px; contain: strict }</style><app-root></app-root>';

/** Gives `work` a function that opens a new page with the script in it. */
async function withChromium(script, work) {
  const browser = await chromium.launch({ executablePath: findChromium() });
  let page;
  const open = async () => {
    await page?.close();
    page = await browser.newPage();
    await page.setContent(PAGE);
    await page.addScriptTag({ path: script });
    return page;
  };
  try {
    console.log(`\nChromium ${browser.version()}`);
    await work(open);
  } finally {
    await browser.close();
  }
}

/** `script` is the bundle of page.mjs. */
export const reportBrowser = (script) =>
  withChromium(script, async (open) => {
    const rows = [];
    for (const size of [1000, 10_000]) {
      for (const name of [OURS, 'signal-store']) {
        const page = await open();
        const times = await page.evaluate((args) => globalThis.measure(...args), [name, size, 300]);
        rows.push([size.toLocaleString('en'), LIBRARIES[name], ...times.map(formatTime)]);
      }
    }
    await printTable(
      'In a browser',
      ['Rendered rows', 'Library', 'DOM updated', 'And laid out'],
      rows,
    );
  });

const INSPECTOR_VIEWS = {
  'No inspector': undefined,
  'State, with the rows open': (page) => page.getByRole('treeitem', { name: /^rows/ }).click(),
  Timeline: (page) => page.getByRole('tab', { name: 'Timeline' }).click(),
};

/** `script` is the bundle of inspector-page.mjs. */
export const reportInspector = (script) =>
  withChromium(script, async (open) => {
    const rows = [];
    for (const [view, show] of Object.entries(INSPECTOR_VIEWS)) {
      const page = await open();
      await page.evaluate((withInspector) => globalThis.start(withInspector), !!show);
      await show?.(page);
      const gaps = await page.evaluate(() => globalThis.measure(5000));
      const rate = (1000 * gaps.length) / gaps.reduce((sum, gap) => sum + gap);
      rows.push([view, Math.round(rate), `${Math.round(Math.max(...gaps))} ms`]);
    }
    await printTable('The inspector', ['View', 'Frames a second', 'Longest frame'], rows);
  });
