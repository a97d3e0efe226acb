import { CARD_COUNT, OFFLINE, TO_DO } from './support/seed';
import { expect, test } from './support/test';

test.describe('without JavaScript', () => {
  test.use({ javaScriptEnabled: false });

  test('the HTML holds the board', async ({ board, page }) => {
    await page.goto('/');
    await expect(board.titles('To do')).toHaveText(TO_DO);
    await expect(board.titles()).toHaveCount(CARD_COUNT);
  });

  test('the HTML follows the filter in the URL', async ({ board, page }) => {
    await page.goto('/?q=offline&priority=high');
    await expect(board.titles()).toHaveText([OFFLINE]);
    await expect(board.search).toHaveValue('offline');
  });
});

for (const url of ['/', '/?q=offline']) {
  test(`hydrating ${url} fetches nothing and keeps the server's cards`, async ({
    board,
    page,
    apiRequests,
  }) => {
    await page.addInitScript((title) => {
      new MutationObserver((records) => {
        const removed = records.flatMap((record) => [...record.removedNodes]);
        if (removed.some((node) => node instanceof Element && node.textContent.includes(title))) {
          document.documentElement.dataset['flashed'] = '';
        }
      }).observe(document, { childList: true, subtree: true });
    }, OFFLINE);
    await board.open(url);

    await expect(board.card(OFFLINE)).toBeVisible();
    await expect(page.locator('html')).not.toHaveAttribute('data-flashed');
    expect(apiRequests).toEqual([]);
  });
}
