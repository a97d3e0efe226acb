import { Page } from '@playwright/test';
import { CHECKOUT, NOTES } from './support/seed';
import { storedText } from './support/storage';
import { expect, test } from './support/test';

/** Edits close in time are one undo step, so the tests say what time it is. */
function setClock(page: Page, seconds: number): Promise<void> {
  return page.clock.setFixedTime(Date.UTC(2030, 0, 1, 0, 0, seconds));
}

test.beforeEach(async ({ board, page }) => {
  await setClock(page, 0);
  await board.open();
});

test('a burst of typing is one step, by button and by key', async ({ board, page }) => {
  const title = board.field('Title');
  await board.edit(NOTES);
  await expect(board.button('Undo')).toBeDisabled();
  await title.press('End');
  await title.pressSequentially(' today');
  await setClock(page, 5);
  await title.pressSequentially(', please');

  await board.button('Undo').click();
  await expect(title).toHaveValue(`${NOTES} today`);
  await title.press('ControlOrMeta+z');
  await expect(title).toHaveValue(NOTES);
  await expect(board.button('Undo')).toBeDisabled();

  await title.press('ControlOrMeta+Shift+z');
  await expect(title).toHaveValue(`${NOTES} today`);
  await board.button('Redo').click();
  await expect(title).toHaveValue(`${NOTES} today, please`);

  await title.press('ControlOrMeta+z');
  await expect(board.button('Redo')).toBeEnabled();
  await title.fill('Something else');
  await expect(board.button('Redo')).toBeDisabled();
});

test('steps are added, ticked, removed and brought back', async ({ board, page }) => {
  await board.edit(CHECKOUT);
  await board.button('Add a step').click();
  await expect(board.field('Step 4')).toBeFocused();
  await page.keyboard.type('Tell support');
  await board.dialog.getByRole('checkbox', { name: 'Step 4 is done' }).check();

  await setClock(page, 5);
  await board.button('Remove step 1').click();
  await expect(board.field('Step 3')).toHaveValue('Tell support');
  await page.keyboard.press('ControlOrMeta+z');
  await expect(board.field('Step 1')).toHaveValue('Reproduce it in a test');
  await expect(board.field('Step 4')).toHaveValue('Tell support');

  await board.button('Save').click();
  await expect(board.card(CHECKOUT)).toContainText('2/4');
});

test('a blank title cannot be saved, and Discard drops the edit', async ({
  board,
  apiRequests,
}) => {
  await board.edit(NOTES);
  await board.field('Title').fill('  ');
  await board.button('Save').click();
  await expect(board.field('Title')).toHaveAccessibleDescription('Give the card a title.');

  await board.button('Discard').click();
  await expect(board.dialog).toBeHidden();
  await board.edit(NOTES);
  await expect(board.field('Title')).toHaveValue(NOTES);
  expect(apiRequests).toEqual([]);
});

test('each dialog has its own state and history', async ({ board }) => {
  await board.edit(NOTES);
  await board.field('Title').fill('Changed');
  await board.button('Close').click();
  await board.edit(CHECKOUT);
  await expect(board.field('Title')).toHaveValue(CHECKOUT);
  await expect(board.button('Undo')).toBeDisabled();
});

test('an unsent draft survives a reload in IndexedDB, until it is saved', async ({
  board,
  page,
}) => {
  await board.edit(NOTES);
  await board.field('Notes').fill('Half a thought');
  await expect.poll(() => storedText(page)).toContain('Half a thought');
  expect(await page.evaluate(() => JSON.stringify(localStorage))).not.toContain('Half a thought');

  await board.reload();
  await expect(board.card(NOTES)).toContainText('Draft');
  await board.edit(NOTES);
  await expect(board.field('Notes')).toHaveValue('Half a thought');

  await board.button('Save').click();
  await expect(board.card(NOTES)).toContainText('Half a thought');
  await expect.poll(() => storedText(page)).not.toContain('Half a thought');
});
