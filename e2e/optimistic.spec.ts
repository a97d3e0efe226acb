import {
  CARD_COUNT,
  CHECKOUT,
  EMPTY_STATES,
  IN_PROGRESS,
  NOTES,
  TO_DO,
  TOUR,
} from './support/seed';
import { expect, hold, refuse, test } from './support/test';

test.use({ expectsFailedRequests: true });

test('when the first of two overlapping moves fails, only that card returns', async ({
  board,
  page,
}) => {
  await board.open();
  const first = await hold(page, '**/api/cards/checkout/place');
  const second = await hold(page, '**/api/cards/release-notes/place');
  await board.move(CHECKOUT, 'In progress');
  await board.move(NOTES, 'In progress');
  await expect(board.titles('In progress')).toHaveText([...IN_PROGRESS, CHECKOUT, NOTES]);
  const secondRequest = await second.request;

  await refuse(await first.request);
  await expect(board.titles('To do')).toHaveText([CHECKOUT, EMPTY_STATES, TOUR]);
  await expect(board.titles('In progress')).toHaveText([...IN_PROGRESS, NOTES]);
  await expect(page.getByText('Saving…')).toBeVisible();

  await secondRequest.continue();
  await board.saved();
  await expect(board.titles('In progress')).toHaveText([...IN_PROGRESS, NOTES]);

  // Retry repeats the move that failed, which was not the last one made.
  await expect(page.getByRole('alert')).toContainText(`Could not move “${CHECKOUT}”.`);
  await board.button('Retry').click();
  await expect(board.titles('In progress')).toHaveText([...IN_PROGRESS, NOTES, CHECKOUT]);
  await board.saved();
  await board.reload();
  await expect(board.titles('In progress')).toHaveText([...IN_PROGRESS, NOTES, CHECKOUT]);
});

test('a second change to a card shows at once, and is sent after the first', async ({
  board,
  page,
  apiRequests,
}) => {
  await board.open();
  const add = await hold(page, '**/api/cards');
  await board.add('Sweep');
  await board.move('Sweep', 'In progress');
  await expect(board.card('Sweep', 'In progress')).toBeVisible();
  const request = await add.request;
  expect(apiRequests).toEqual(['POST /api/cards']);

  await request.continue();
  await board.saved();
  await board.reload();
  await expect(board.card('Sweep', 'In progress')).toBeVisible();
});

test('the panel fails an add, an edit and a delete, and each can be retried', async ({
  board,
  page,
}) => {
  await board.open();
  await page.getByLabel('Failure rate').fill('100');
  await board.add('Sweep');
  await board.button(`Delete “${CHECKOUT}”`).click();
  await board.edit(NOTES);
  await board.field('Title').fill('Publish the notes');
  await board.button('Save').click();

  await expect(page.getByRole('alert')).toHaveCount(3);
  await expect(page.getByRole('alert').first()).toContainText('The server failed on purpose.');
  await expect(board.titles('To do')).toHaveText(TO_DO);
  await expect(board.card(NOTES)).toContainText('Draft');
  await expect(board.activity).toContainText('The change was taken back.');

  await page.getByLabel('Failure rate').fill('0');
  for (const left of [2, 1, 0]) {
    await board.button('Retry').first().click();
    await expect(page.getByRole('alert')).toHaveCount(left);
  }
  await board.saved();
  await expect(board.titles('To do')).toHaveText([
    'Publish the notes',
    EMPTY_STATES,
    TOUR,
    'Sweep',
  ]);
  await expect(board.card('Publish the notes')).not.toContainText('Draft');
});

test('the panel’s latency goes with each request', async ({ board, page }) => {
  await board.open();
  await page.getByLabel('Latency').fill('200');
  const answer = page.waitForResponse('**/api/cards');
  await board.button('Refresh').click();
  expect((await answer).request().headers()['x-demo-latency']).toBe('200');
  expect((await answer).status()).toBe(200);
});

test('a first load shows that it is loading, then its error, and can be retried', async ({
  board,
  page,
}) => {
  // This page is not rendered on the server, so the browser has to fetch the cards.
  const load = await hold(page, '**/api/cards');
  await page.goto('/table');
  await board.goTo('Board');
  await expect(page.getByText('Loading…')).toBeVisible();

  await (await load.request).abort();
  await expect(page.getByRole('alert')).toContainText('The server could not be reached.');
  await board.button('Retry').click();
  await expect(board.titles()).toHaveCount(CARD_COUNT);
  await expect(page.getByRole('alert')).toBeHidden();
});

test('on a phone, a failure can be retried while the inspector is open', async ({
  board,
  page,
}) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await board.open();
  const move = await hold(page, '**/api/cards/*/place');
  await board.move(NOTES, 'In progress');
  await board.button('Inspector').click();
  await expect(page.getByRole('region', { name: 'State inspector' })).toBeVisible();

  await refuse(await move.request);
  await expect(board.titles('To do')).toHaveText(TO_DO);
  await board.button('Retry').click();
  await expect(board.titles('In progress')).toHaveText([...IN_PROGRESS, NOTES]);
});

test('no card jumps back while Refresh is in flight on a slow, failing network', async ({
  board,
  page,
}) => {
  await board.open();
  // Each list is read at once and delivered late, so it lacks every move that is made meanwhile.
  const lists: (() => Promise<void>)[] = [];
  await page.route('**/api/cards', async (route) => {
    const response = await route.fetch();
    lists.push(() => route.fulfill({ response }));
  });
  await board.button('Refresh').click();
  await expect.poll(() => lists.length).toBe(1);

  const pending = await hold(page, '**/api/cards/release-notes/place');
  const failing = await hold(page, '**/api/cards/empty-states/place');
  const confirmed = page.waitForResponse('**/api/cards/checkout/place');
  for (const title of [CHECKOUT, NOTES, EMPTY_STATES]) await board.move(title, 'In progress');
  await confirmed;
  await expect(board.titles('To do')).toHaveText([TOUR]);
  const seen = await board.column('To do').evaluateHandle((column) => {
    const titles = new Set<string>();
    const look = () => column.querySelectorAll('h3').forEach((h) => titles.add(h.innerText.trim()));
    new MutationObserver(look).observe(column, { childList: true, subtree: true });
    return titles;
  });

  await lists[0]();
  await expect(page.getByText('Saving…')).toBeVisible();
  await expect(board.titles('In progress')).toHaveText([
    ...IN_PROGRESS,
    CHECKOUT,
    NOTES,
    EMPTY_STATES,
  ]);
  await refuse(await failing.request);
  await (await pending.request).continue();
  // The first list overlapped the moves, so it is asked for again once they have ended.
  await expect.poll(() => lists.length).toBe(2);
  await lists[1]();
  await board.saved();
  await expect(board.titles('In progress')).toHaveText([...IN_PROGRESS, CHECKOUT, NOTES]);
  expect(await seen.evaluate((titles) => [...titles])).toEqual([EMPTY_STATES, TOUR]);
});
