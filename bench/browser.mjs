import { chromium } from '@playwright/test';
import { execSync } from 'node:child_process';
import { formatTime, LIBRARIES, OURS, printTable } from './table.mjs';

const PAGE =
  '<style>app-row { display: block; height: 20px; contain: strict }</style><app-root></app-root>';

/** `script` is the bundle of page.mjs. */
export async function reportBrowser(script) {
  const executablePath =
    process.env.CHROMIUM_BIN ??
    execSync('command -v chromium || command -v google-chrome', { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({ executablePath });
  const rows = [];
  try {
    for (const size of [1000, 10_000]) {
      for (const name of [OURS, 'signal-store']) {
        const page = await browser.newPage();
        await page.setContent(PAGE);
        await page.addScriptTag({ path: script });
        const times = await page.evaluate((args) => globalThis.measure(...args), [name, size, 300]);
        rows.push([size.toLocaleString('en'), LIBRARIES[name], ...times.map(formatTime)]);
        await page.close();
      }
    }
    printTable(
      `In Chromium ${browser.version()}`,
      ['Rendered rows', 'Library', 'DOM updated', 'And laid out'],
      rows,
    );
  } finally {
    await browser.close();
  }
}
