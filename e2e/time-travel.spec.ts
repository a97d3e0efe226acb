import { Locator, Page } from '@playwright/test';
import { CARD_COUNT, CHECKOUT, IN_PROGRESS, NOTES, OFFLINE } from './support/seed';
import { storedText } from './support/storage';
import { expect, test } from './support/test';

const inspectorOf = (page: Page): Locator => page.getByRole('region', { name: 'State inspector' });

test(
  'in production the inspector is fetched on the first click, without devtools()',
  { tag: '@production' },
  async ({ board, page }) => {
    const scripts: Promise<string>[] = [];
    page.on('response', (response) => {
      if (response.request().resourceType() === 'script') scripts.push(response.text());
    });
    const isLoaded = async (text: string) => (await Promise.all(scripts)).join().includes(text);
    await board.open();
    expect(await isLoaded('State inspector')).toBe(false);

    await board.button('Inspector').click();
    await expect(inspectorOf(page)).toBeVisible();
    expect(await isLoaded('State inspector')).toBe(true);
    expect(await isLoaded('__REDUX_DEVTOOLS_EXTENSION__')).toBe(false);
    await board.button('Inspector').click();
    await expect(inspectorOf(page)).toBeHidden();
  },
);

test('the board follows time travel, with no request sent and storage untouched', async ({
  board,
  page,
  apiRequests,
}) => {
  const inspector = inspectorOf(page);
  await board.open();
  await board.button('Inspector').click();
  await inspector.getByRole('tab', { name: 'Timeline' }).click();

  await board.move(NOTES, 'In progress');
  await board.move(CHECKOUT, 'In progress');
  await board.saved();
  await board.edit(OFFLINE);
  await board.field('Notes').fill('Half a thought');
  await board.button('Close').click();
  await board.goTo('Settings');
  await page.getByLabel('Your name').fill('Design');
  await board.goTo('Board');
  await board.search.fill('checkout');
  await expect(board.titles()).toHaveText([CHECKOUT]);
  await expect.poll(() => storedText(page)).toMatch(/Half a thought/);
  await expect.poll(() => storedText(page)).toMatch(/Design/);
  const stored = await storedText(page);
  const requests = [...apiRequests];

  // With the clock in hand, any delayed search or save can be made to happen before the checks.
  await page.clock.install();
  await inspector.getByRole('searchbox').fill('board.moved');
  await inspector.getByRole('option').filter({ hasText: 'release-notes' }).click();
  await inspector.getByRole('button', { name: 'Travel here' }).click();
  await expect(board.titles('In progress')).toHaveText([...IN_PROGRESS, NOTES]);
  await expect(board.titles()).toHaveCount(CARD_COUNT);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Task board');
  await expect(board.card(OFFLINE)).not.toContainText('Draft');

  await page.clock.runFor(10_000);
  await page.evaluate(() => window.dispatchEvent(new Event('blur')));
  expect(await storedText(page)).toBe(stored);

  await inspector.getByRole('button', { name: 'Back to the present' }).click();
  await expect(board.titles('In progress')).toHaveText([CHECKOUT]);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Design’s board');
  await page.clock.runFor(10_000);
  expect(await storedText(page)).toBe(stored);
  expect(apiRequests).toEqual(requests);
});
