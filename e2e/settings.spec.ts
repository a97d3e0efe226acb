import { Page } from '@playwright/test';
import { readFile } from 'node:fs/promises';
import { BoardScreen } from './support/board-screen';
import { NOTES } from './support/seed';
import { expect, test } from './support/test';

async function exportFile(board: BoardScreen): Promise<string> {
  const download = board.page.waitForEvent('download');
  await board.button('Export to a file').click();
  return readFile(await (await download).path(), 'utf8');
}

async function importFile(board: BoardScreen, content: string | Buffer): Promise<void> {
  const chooser = board.page.waitForEvent('filechooser');
  await board.button('Import a file').click();
  const file = { name: 'mine.json', mimeType: 'application/json', buffer: Buffer.from(content) };
  await (await chooser).setFiles(file);
}

const nameBox = (page: Page) => page.getByLabel('Your name');

test('settings apply at once, and survive a reload', async ({ board, page }) => {
  await board.open('/settings');
  await nameBox(page).fill('Design');
  await page.getByRole('radio', { name: 'Dark' }).check();
  await page.getByRole('radio', { name: 'Compact' }).check();
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');

  await board.reload();
  await expect(nameBox(page)).toHaveValue('Design');
  await expect(page.getByRole('radio', { name: 'Dark' })).toBeChecked();
  await expect(page.locator('html')).toHaveAttribute('data-density', 'compact');

  await board.open('/');
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Design’s board');
  await board.move(NOTES, 'In progress');
  await expect(board.activity).toContainText('Design moved');
});

test('the saved theme shows before the application has loaded', async ({ board, page }) => {
  await board.open('/settings');
  await page.getByRole('radio', { name: 'Dark' }).check();
  await page.route('**/main*.js', (route) =>
    route.fulfill({ contentType: 'text/javascript', body: '' }),
  );
  await page.reload();
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
});

test('a second tab follows the settings', async ({ board, page, context }) => {
  const other = new BoardScreen(await context.newPage());
  await other.open();
  await board.open('/settings');
  await nameBox(page).fill('Design');
  await expect(other.page.getByRole('heading', { level: 1 })).toHaveText('Design’s board');
});

test('an exported file carries settings and drafts to another browser', async ({
  board,
  page,
  browser,
}) => {
  await board.open();
  await board.edit(NOTES);
  await board.field('Notes').fill('Déjà vu, 日本語');
  await board.button('Close').click();
  await board.goTo('Settings');
  await nameBox(page).fill('Design');
  const text = await exportFile(board);

  const other = new BoardScreen(await browser.newPage());
  await other.open('/settings');
  // As an editor on Windows may save it.
  await importFile(other, Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'));
  await expect(other.page.getByRole('status')).toHaveText('Imported “mine.json”.');
  await expect(nameBox(other.page)).toHaveValue('Design');
  await other.goTo('Board');
  await other.edit(NOTES);
  await expect(other.field('Notes')).toHaveValue('Déjà vu, 日本語');
  await other.page.close();
});

const badFiles: [what: string, spoil: (good: string) => string, says: RegExp][] = [
  ['that is cut short', (good) => good.slice(0, -20), /not a file that this board exported/],
  ['from another program', () => '{"name":"package"}', /not a file that this board exported/],
  ['with an unknown theme', (good) => good.replace('"system"', '"neon"'), /theme must be one of/],
];

for (const [what, spoil, says] of badFiles) {
  test(`a file ${what} gets a readable message, and changes nothing`, async ({ board, page }) => {
    await board.open('/settings');
    const good = await exportFile(board);
    await nameBox(page).fill('Design');
    await importFile(board, spoil(good));
    await expect(page.getByRole('alert')).toContainText('Could not import “mine.json”.');
    await expect(page.getByRole('alert')).toContainText(says);
    await expect(nameBox(page)).toHaveValue('Design');
  });
}
