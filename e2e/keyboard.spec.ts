import { CHECKOUT, EMPTY_STATES, IN_PROGRESS, NOTES, TO_DO, TOUR } from './support/seed';
import { expect, hold, refuse, test } from './support/test';

test.beforeEach(({ board }) => board.open());

test('Tab leads from the skip link to the first card, which Enter opens and Escape closes', async ({
  board,
  page,
}) => {
  await page.keyboard.press('Tab');
  await expect(page.getByRole('link', { name: 'Skip to content' })).toBeFocused();
  await page.keyboard.press('Enter');
  const priorityFilter = page.getByRole('radio', { name: 'All' });
  for (const next of [
    board.button('Refresh'),
    board.search,
    priorityFilter,
    board.button(CHECKOUT),
  ]) {
    await page.keyboard.press('Tab');
    await expect(next).toBeFocused();
  }

  await page.keyboard.press('Enter');
  await expect(board.field('Title')).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(board.dialog).toBeHidden();
  await expect(board.button(CHECKOUT)).toBeFocused();
});

test('Shift and the arrows move a card, and the focus goes with it', async ({ board, page }) => {
  await board.button(CHECKOUT).press('Shift+ArrowDown');
  await expect(board.titles('To do')).toHaveText([NOTES, CHECKOUT, EMPTY_STATES, TOUR]);
  await expect(board.button(CHECKOUT)).toBeFocused();

  await page.keyboard.press('Shift+ArrowRight');
  await expect(board.titles('In progress')).toHaveText([...IN_PROGRESS, CHECKOUT]);
  await expect(board.button(CHECKOUT)).toBeFocused();

  await page.keyboard.press('Shift+ArrowUp');
  await expect(board.titles('In progress')).toHaveText([IN_PROGRESS[0], CHECKOUT, IN_PROGRESS[1]]);
  await expect(board.button(CHECKOUT)).toBeFocused();
});

test('deleting a card leaves the focus on its column', async ({ board, page }) => {
  await board.button(`Delete “${NOTES}”`).press('Enter');
  await expect(page.getByRole('heading', { name: 'To do' })).toBeFocused();
});

test.describe('when a move fails', () => {
  test.use({ expectsFailedRequests: true });

  test('the focus returns with the card', async ({ board, page }) => {
    const move = await hold(page, '**/api/cards/*/place');
    await board.button(NOTES).press('Shift+ArrowRight');
    await expect(board.card(NOTES, 'In progress')).toBeVisible();
    await refuse(await move.request);
    await expect(board.titles('To do')).toHaveText(TO_DO);
    await expect(board.button(NOTES)).toBeFocused();
  });
});
