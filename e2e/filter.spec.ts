import { CARD_COUNT, CHECKOUT, KEYBOARD, NOTES, OFFLINE, PHOTOS, TOUR } from './support/seed';
import { expect, hold, refuse, test } from './support/test';

test('the filter lives in the URL, through a reload, Back and Forward', async ({ board, page }) => {
  await board.open();
  await board.search.pressSequentially('offline');
  await expect(board.titles()).toHaveText([NOTES, OFFLINE]);
  await expect(page.getByTestId('count')).toHaveText(['1 of 4', '1 of 2', '0 of 3']);
  await page.getByRole('radio', { name: 'High' }).check();
  await expect(page).toHaveURL('/?q=offline&priority=high');

  await board.reload();
  await expect(board.search).toHaveValue('offline');
  await expect(board.titles()).toHaveText([OFFLINE]);

  await page.goBack();
  await expect(board.titles()).toHaveText([NOTES, OFFLINE]);
  await expect(page.getByRole('radio', { name: 'All' })).toBeChecked();

  // Seven letters made one history entry.
  await page.goBack();
  await expect(board.search).toHaveValue('');
  await expect(board.titles()).toHaveCount(CARD_COUNT);

  await page.goForward();
  await expect(board.titles()).toHaveText([NOTES, OFFLINE]);
});

test('the priority filter needs no request, and an unknown priority hides nothing', async ({
  board,
  page,
  apiRequests,
}) => {
  await board.open('/?priority=urgent');
  await expect(board.titles()).toHaveCount(CARD_COUNT);
  await page.getByRole('radio', { name: 'High' }).check();
  await expect(board.titles()).toHaveText([CHECKOUT, OFFLINE, KEYBOARD]);
  expect(apiRequests).toEqual([]);
});

test('a card added under a priority filter takes that priority, and so shows', async ({
  board,
}) => {
  await board.open('/?priority=high');
  await board.add('Sweep');
  await expect(board.titles('To do')).toHaveText([CHECKOUT, 'Sweep']);
});

test('a superseded search is aborted', async ({ board, page }) => {
  await board.open();
  const slow = await hold(page, '**/api/search?q=offline');
  await board.search.fill('offline');
  const request = (await slow.request).request();
  await expect(page.getByRole('img', { name: 'Searching' })).toBeVisible();

  const failed = page.waitForEvent('requestfailed', (candidate) => candidate === request);
  await board.search.fill('photos');
  expect((await failed).failure()?.errorText).toBe('net::ERR_ABORTED');
  await expect(board.titles()).toHaveText([PHOTOS]);
  await expect(page.getByRole('img', { name: 'Searching' })).toBeHidden();
});

test('a search ignores accents, and finds a card that is added later', async ({ board }) => {
  await board.open();
  await board.search.fill('FRANCAIS');
  await expect(board.titles()).toHaveText([TOUR]);
  await board.add('Relire le français');
  await expect(board.titles()).toHaveText([TOUR, 'Relire le français']);
});

test.describe('when a search fails', () => {
  test.use({ expectsFailedRequests: true });

  test('it says why, and can be retried', async ({ board, page }) => {
    await board.open();
    const search = await hold(page, '**/api/search?*');
    await board.search.fill('photos');
    await refuse(await search.request);
    await expect(page.getByRole('alert')).toContainText('The server is busy.');
    await board.button('Retry').click();
    await expect(board.titles()).toHaveText([PHOTOS]);
  });
});
