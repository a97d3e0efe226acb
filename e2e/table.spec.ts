import { Locator } from '@playwright/test';
import { expect, test } from './support/test';

async function numberIn(locator: Locator): Promise<number> {
  return Number((await locator.innerText()).replaceAll(',', ''));
}

test('only the rows that changed and are on the page render again', async ({ board, page }) => {
  const rows = page.getByRole('rowgroup').getByRole('row');
  await board.open('/table');
  await board.button('Pause live updates').click();
  await expect(board.button('Resume live updates')).toBeVisible();
  await board.button('Reset counts').click();
  await expect(page.getByTestId('rerendered')).toHaveText('0');

  const before = await rows.first().textContent();
  await board.button('Update row 1').click();
  await expect(rows.first()).not.toHaveText(before!);
  await expect(page.getByTestId('rerendered')).toHaveText('1');

  const drawn = await rows.count();
  expect(drawn).toBeLessThan(50);
  await board.button('Update all rows').click();
  await expect(page.getByTestId('updated')).toHaveText('10,001');
  await expect(page.getByTestId('rerendered')).toHaveText(`${1 + drawn}`);

  await page.getByRole('rowgroup').press('End');
  await expect(rows.last()).toContainText('10000');
  await board.button('Update row 1').click();
  await expect(page.getByTestId('updated')).toHaveText('10,002');
  await expect(page.getByTestId('rerendered')).toHaveText(`${1 + drawn}`);
});

test('live updates run until the page is left, which frees the rows', async ({ board, page }) => {
  await board.open();
  await board.goTo('10,000 rows');
  await expect.poll(() => numberIn(page.getByTestId('rerendered'))).toBeGreaterThan(0);
  const rerendered = await numberIn(page.getByTestId('rerendered'));
  expect(await numberIn(page.getByTestId('updated'))).toBeGreaterThan(rerendered * 20);

  // A second service named "jobs" would throw if the first were still alive.
  await board.goTo('Board');
  await expect(board.search).toBeVisible();
  await board.goTo('10,000 rows');
  await expect.poll(() => numberIn(page.getByTestId('updated'))).toBeGreaterThan(0);
});
