import AxeBuilder from '@axe-core/playwright';
import { Page } from '@playwright/test';
import { CHECKOUT, NOTES } from './support/seed';
import { expect, test } from './support/test';

async function check(page: Page): Promise<void> {
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.map(({ id, nodes }) => [id, nodes.map((node) => node.html)])).toEqual([]);
  const overflow = await page
    .locator('html')
    .evaluate((html) => html.scrollWidth - html.clientWidth);
  expect(overflow, 'sideways scrolling').toBe(0);
}

const setUps = [
  { colorScheme: 'light', viewport: { width: 1280, height: 800 } },
  { colorScheme: 'dark', viewport: { width: 360, height: 740 } },
] as const;

for (const { colorScheme, viewport } of setUps) {
  test.describe(`${colorScheme}, ${viewport.width} px wide`, () => {
    test.use({ colorScheme, viewport, expectsFailedRequests: true });

    test('the board passes axe, with a failure showing', async ({ board, page }) => {
      await board.open();
      await page.getByLabel('Failure rate').fill('100');
      await board.move(NOTES, 'In progress');
      await expect(page.getByRole('alert')).toBeVisible();
      await check(page);
    });

    test('the editor passes axe, with an error showing', async ({ board, page }) => {
      await board.open();
      await board.edit(CHECKOUT);
      await board.field('Title').clear();
      await expect(board.dialog).toContainText('Give the card a title.');
      await check(page);
    });

    test('the archive passes axe', async ({ board, page }) => {
      await board.open('/archive');
      await check(page);
    });

    test('a card’s page passes axe, also when there is no such card', async ({ board, page }) => {
      await board.open('/archive/checkout');
      await check(page);
      await board.open('/archive/missing');
      await expect(page.getByRole('alert')).toBeVisible();
      await check(page);
    });

    test('the settings pass axe', async ({ board, page }) => {
      await board.open('/settings');
      await check(page);
    });

    test('the table passes axe', async ({ board, page }) => {
      await board.open('/table');
      await board.button('Pause live updates').click();
      await check(page);
    });
  });
}
