import { BoardScreen } from './support/board-screen';
import { BRIEFING, CHECKOUT, IN_PROGRESS, NOTES, SUPPORT_TO_DO, TO_DO } from './support/seed';
import { expect, hold, refuse, test } from './support/test';

test('each account has its own board, while the theme stays', async ({ board, page }) => {
  await board.open('/settings');
  await page.getByRole('radio', { name: 'Dark' }).check();
  await board.goTo('Board');
  await board.add('Sweep');
  await board.saved();

  await board.switchTo('Support team');
  await expect(board.titles('To do')).toHaveText(SUPPORT_TO_DO);
  await expect(board.activity).not.toContainText('Sweep');
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');

  await board.reload();
  await expect(board.titles('To do')).toHaveText(SUPPORT_TO_DO);
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
  await board.switchTo('Design team');
  await expect(board.titles('To do')).toHaveText([...TO_DO, 'Sweep']);
});

test('each account has its own drafts, which wait for its return', async ({ board }) => {
  await board.open();
  await board.edit(NOTES);
  await board.field('Notes').fill('From design');
  await board.button('Close').click();

  await board.switchTo('Support team');
  await board.edit(BRIEFING);
  await expect(board.field('Notes')).toHaveValue('Expect questions about offline mode.');
  await board.field('Notes').fill('From support');
  await board.button('Close').click();

  await board.switchTo('Design team');
  await board.edit(NOTES);
  await expect(board.field('Notes')).toHaveValue('From design');

  await board.reload();
  await board.switchTo('Support team');
  await board.edit(BRIEFING);
  await expect(board.field('Notes')).toHaveValue('From support');
});

test('the server renders the chosen account, and nothing of the other', async ({
  board,
  page,
  apiRequests,
}) => {
  await board.open();
  await board.switchTo('Support team');
  await expect(board.titles('To do')).toHaveText(SUPPORT_TO_DO);

  const html = await (await page.request.get('/')).text();
  expect(html).toContain(BRIEFING);
  expect(html).not.toContain(CHECKOUT);
  expect(html).toMatch(/<option[^>]* selected[^>]*>\s*Support team/);

  apiRequests.length = 0;
  await board.reload();
  await expect(board.account).toHaveValue('support');
  expect(apiRequests).toEqual([]);
});

test('Back to a page that was rendered before a switch shows the present account', async ({
  board,
  page,
}) => {
  await board.open();
  await board.open('/settings');
  await board.switchTo('Support team');
  await page.goBack();
  await expect(board.titles('To do')).toHaveText(SUPPORT_TO_DO);
  await expect(board.account).toHaveValue('support');
});

test('a switch in mid-save, with two tabs open, takes nothing to the other account', async ({
  board,
  page,
  context,
  apiRequests,
}) => {
  const other = new BoardScreen(await context.newPage());
  await board.open();
  await other.open();

  // Both accounts have a card with this id, so a stray request would find something to change.
  const move = await hold(page, '**/api/cards/release-notes/place');
  await board.move(NOTES, 'In progress');
  await board.button(`Delete “${NOTES}”`).click();
  const inFlight = (await move.request).request();
  const edit = await hold(other.page, '**/api/cards/release-notes');
  await other.edit(NOTES);
  await other.field('Title').fill('Publish the notes');
  await other.button('Save').click();
  const otherInFlight = (await edit.request).request();
  await other.edit(CHECKOUT);
  await other.field('Notes').fill('Half a thought');

  await board.switchTo('Support team');
  for (const tab of [board, other]) {
    await expect(tab.titles('To do')).toHaveText(SUPPORT_TO_DO);
    await expect(tab.account).toHaveValue('support');
    await expect(tab.dialog).toBeHidden();
    await expect(tab.page.getByRole('alert')).toBeHidden();
    await expect(tab.page.locator('body')).not.toContainText(/release notes|Publish|Draft/);
    await tab.saved();
  }
  expect(apiRequests).not.toContain('DELETE /api/cards/release-notes');

  // An aborted request may still reach the server. These do, and with the new cookie.
  for (const request of [inFlight, otherInFlight]) {
    expect(request.failure()?.errorText).toBe('net::ERR_ABORTED');
    await expect(await context.request.fetch(request)).toBeOK();
  }
  await board.reload();
  await expect(board.titles('To do')).toHaveText(SUPPORT_TO_DO);
  await other.switchTo('Design team');
  await expect(board.titles('In progress')).toHaveText([...IN_PROGRESS, 'Publish the notes']);
  await board.edit(CHECKOUT);
  await expect(board.field('Notes')).toHaveValue('Half a thought');
});

test.describe('after a failed change', () => {
  test.use({ expectsFailedRequests: true });

  test('the other account is not offered its Retry', async ({ board, page }) => {
    await board.open();
    const remove = await hold(page, '**/api/cards/release-notes');
    await board.button(`Delete “${NOTES}”`).click();
    await refuse(await remove.request);
    await expect(board.button('Retry')).toBeVisible();

    await board.switchTo('Support team');
    await expect(board.titles('To do')).toHaveText(SUPPORT_TO_DO);
    await expect(board.button('Retry')).toBeHidden();
  });
});
