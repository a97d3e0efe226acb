import {
  CHECKOUT,
  EMPTY_STATES,
  IN_PROGRESS,
  NOTES,
  OFFLINE,
  PHOTOS,
  TO_DO,
  TOUR,
} from './support/seed';
import { BoardScreen } from './support/board-screen';
import { expect, test } from './support/test';

test.beforeEach(({ board }) => board.open());

test('a card is added, edited, moved and deleted, and the server keeps each change', async ({
  board,
  page,
}) => {
  await board.add('Water the plants');
  await expect(board.titles('To do')).toHaveText([...TO_DO, 'Water the plants']);

  await board.edit('Water the plants');
  await board.field('Title').fill('Water the ferns');
  await board.dialog.getByRole('radio', { name: 'High' }).check();
  await board.button('Save').click();
  await board.move('Water the ferns', 'In progress');
  await board.button(`Delete “${NOTES}”`).click();
  await expect(board.activity.locator('span')).toHaveText([
    `You deleted “${NOTES}”`,
    'You moved “Water the ferns” to In progress',
    'You edited “Water the ferns”',
    'You added “Water the plants”',
  ]);

  await board.saved();
  await board.reload();
  await expect(board.titles('To do')).toHaveText([CHECKOUT, EMPTY_STATES, TOUR]);
  await expect(board.titles('In progress')).toHaveText([...IN_PROGRESS, 'Water the ferns']);
  await expect(board.card('Water the ferns')).toContainText('High');
  await expect(page.getByTestId('count')).toHaveText(['3', '3', '3']);
});

test('the counts follow a move', async ({ board, page }) => {
  await expect(page.getByTestId('count')).toHaveText(['4', '2', '3']);
  await board.move(OFFLINE, 'Done');
  await expect(page.getByTestId('count')).toHaveText(['4', '1', '4']);
  await expect(page.getByText('4 of 9 done')).toBeVisible();
});

test('a card is dragged between two others', async ({ board, page }) => {
  const target = (await board.card(PHOTOS).boundingBox())!;
  await board.card(NOTES).hover();
  await page.mouse.down();
  await page.mouse.move(target.x + target.width / 2, target.y + 10, { steps: 10 });
  await page.mouse.up();

  await expect(board.activity).toContainText(`moved “${NOTES}” to In progress`);
  await expect(board.titles('In progress')).toHaveText([OFFLINE, NOTES, PHOTOS]);
  await expect(board.dialog).toBeHidden();
  await board.saved();
  await board.reload();
  await expect(board.titles('In progress')).toHaveText([OFFLINE, NOTES, PHOTOS]);
});

test('a blank title adds nothing', async ({ board, apiRequests }) => {
  await board.add('   ');
  await board.add('Real');
  await expect(board.titles('To do')).toHaveText([...TO_DO, 'Real']);
  await board.saved();
  expect(apiRequests).toEqual(['POST /api/cards']);
});

test('markup in a title stays text, also through the server render', async ({ board }) => {
  const title = '</script><b>bold</b> & <!-- 日本語';
  await board.add(title);
  await expect(board.activity).toContainText(title);
  await board.saved();
  await board.reload();
  await expect(board.titles('To do')).toHaveText([...TO_DO, title]);
});

test('another browser has a board of its own', async ({ board, browser }) => {
  await board.add('Only mine');
  await expect(board.card('Only mine')).toBeVisible();
  await board.saved();

  const other = new BoardScreen(await browser.newPage());
  await other.open();
  await expect(other.titles('To do')).toHaveText(TO_DO);
  await other.page.close();
});
