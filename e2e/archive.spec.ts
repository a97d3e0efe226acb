import { Page } from '@playwright/test';
import { ARCHIVE_COUNT, BACKUPS, KEYBOARD, OFFLINE, SIGN_UP } from './support/seed';
import { expect, hold, refuse, test } from './support/test';

/** Starts to watch, and gives a function that says whether a spinner has been on the page since. */
async function watchForSpinner(page: Page): Promise<() => Promise<boolean>> {
  const record = await page.evaluateHandle(() => {
    const seen = { spinner: false };
    const look = () => (seen.spinner ||= !!document.querySelector('main .spinner'));
    new MutationObserver(look).observe(document.body, { childList: true, subtree: true });
    return seen;
  });
  return () => record.evaluate((seen) => seen.spinner);
}

test('scrolling brings page after page, each asked for once, up to the first card', async ({
  archive,
  board,
  apiRequests,
}) => {
  await board.open('/archive');
  await expect(archive.matches).toHaveText(`${ARCHIVE_COUNT} cards`);
  for (let count = 25; count < ARCHIVE_COUNT; count += 25) {
    await expect(archive.titles).toHaveCount(count);
    await archive.scrollToEnd();
  }
  await expect(archive.titles).toHaveCount(ARCHIVE_COUNT);
  await expect(archive.titles.last()).toHaveText(SIGN_UP);
  await expect(board.button('Show more')).toBeHidden();
  expect(new Set(await archive.titles.allTextContents()).size).toBe(ARCHIVE_COUNT);
  expect(apiRequests).toHaveLength(5);
});

test('the filter lives in the URL, and an earlier one comes from the cache', async ({
  archive,
  board,
  page,
  apiRequests,
}) => {
  await board.open('/archive');
  await board.search.fill('pricing');
  await expect(archive.matches).toHaveText('8 cards');
  await page.getByRole('radio', { name: 'High' }).check();
  await expect(archive.titles).toHaveText(['Polish the pricing page', 'Simplify the pricing page']);
  await expect(page).toHaveURL('/archive?q=pricing&priority=high');

  await page.goBack();
  await expect(archive.titles).toHaveCount(8);
  expect(apiRequests).toEqual([
    'GET /api/archive?q=pricing',
    'GET /api/archive?q=pricing&priority=high',
  ]);

  await board.search.fill('nothing like it');
  await expect(archive.matches).toHaveText('No cards');
});

test('Back shows the list where it was left, with no spinner and no request', async ({
  archive,
  board,
  page,
  apiRequests,
}) => {
  await board.open('/archive?priority=low');
  await archive.scrollToEnd();
  await expect(archive.titles).toHaveCount(47);
  const hasSpun = await watchForSpinner(page);
  apiRequests.length = 0;

  await board.goTo(SIGN_UP);
  await expect(archive.heading).toHaveText(SIGN_UP);
  await page.goBack();
  await expect(archive.titles).toHaveCount(47);
  await expect(archive.titles.last()).toBeInViewport();
  expect(await hasSpun()).toBe(false);
  expect(apiRequests).toEqual(['GET /api/cards/design-1']);
});

test('an edit on a card’s page shows at once in the archive and on the board', async ({
  archive,
  board,
  page,
}) => {
  await board.open('/archive');
  await board.goTo(BACKUPS);
  await expect(archive.heading).toHaveText(BACKUPS);
  const save = await hold(page, '**/api/cards/backups', 'PUT');
  await board.button('Edit').click();
  await board.field('Title').fill('Restore a backup');
  await board.button('Save').click();
  await expect(archive.heading).toHaveText('Restore a backup');

  // The server has yet to hear of it, and so the board's first answer has the old title.
  await page.goBack();
  await expect(archive.titles.first()).toHaveText('Restore a backup');
  await board.goTo('Board');
  await expect(board.card('Restore a backup', 'Done')).toBeVisible();

  await (await save.request).continue();
  await board.saved();
  await board.open('/archive');
  await expect(archive.titles.first()).toHaveText('Restore a backup');
});

test('the archive follows cards that are finished, reopened and deleted on the board', async ({
  archive,
  board,
}) => {
  await board.open('/archive');
  await board.goTo('Board');
  await board.move(OFFLINE, 'Done');
  await board.move(KEYBOARD, 'In progress');
  await board.button(`Delete “${BACKUPS}”`).click();
  await board.saved();

  await board.goTo('Archive');
  await expect(archive.matches).toHaveText(`${ARCHIVE_COUNT - 1} cards`);
  await expect(archive.titles.nth(0)).toHaveText(OFFLINE);
  await expect(archive.titles.nth(1)).toHaveText('Add a dark theme');
});

for (const url of ['/archive/design-1', '/archive?q=sign-up+sketch&priority=low']) {
  test(`${url} is rendered on the server, and the browser asks for nothing`, async ({
    board,
    page,
    apiRequests,
  }) => {
    const html = await (await page.request.get(url)).text();
    expect(html).toContain(`>${SIGN_UP}</`);

    await board.open(url);
    await expect(page.getByText(SIGN_UP)).toBeVisible();
    expect(apiRequests).toEqual([]);
  });
}

test.describe('when a request fails', () => {
  test.use({ expectsFailedRequests: true });

  test('a refused edit leaves the archive too', async ({ archive, board, page }) => {
    await board.open('/archive/backups');
    const save = await hold(page, '**/api/cards/backups', 'PUT');
    await board.button('Edit').click();
    await board.field('Title').fill('Restore a backup');
    await board.button('Save').click();
    await board.goTo('All finished cards');
    await expect(archive.titles.first()).toHaveText('Restore a backup');

    await refuse(await save.request);
    await expect(archive.titles.first()).toHaveText(BACKUPS);
    await expect(page.getByRole('alert')).toContainText('Could not save “Restore a backup”.');
  });

  test('a page that the server is too busy for is asked for again', async ({
    archive,
    board,
    page,
  }) => {
    await board.open('/archive');
    const more = await hold(page, '**/api/archive?before=*');
    await archive.scrollToEnd();
    await refuse(await more.request);
    await expect(archive.titles).toHaveCount(50);
  });

  test('a card that does not exist says so', async ({ board, page }) => {
    await board.open('/archive/no%2Fsuch%3Fcard');
    await expect(page.getByRole('alert')).toContainText('The server has no such card.');
  });

  test('a switch of account leaves a card’s page for the new archive', async ({
    archive,
    board,
    page,
  }) => {
    await board.open('/archive');
    await board.goTo(BACKUPS);
    await expect(archive.heading).toHaveText(BACKUPS);
    await board.switchTo('Support team');
    await expect(page).toHaveURL('/archive');
    await expect(archive.titles.first()).toHaveText('Link to the status page');
  });
});
