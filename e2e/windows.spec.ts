import { BoardScreen } from './support/board-screen';
import { CHECKOUT, EMPTY_STATES, NOTES } from './support/seed';
import { storedText } from './support/storage';
import { expect, test } from './support/test';

const FIRST = 'Typed in the first window, letter by letter';
const SECOND = 'Typed in the second one at the very same time';

test('two windows edit different drafts at the same time, and both survive', async ({
  board,
  page,
  context,
}) => {
  const other = new BoardScreen(await context.newPage());
  await board.open();
  await other.open();
  await board.edit(NOTES);
  await other.edit(EMPTY_STATES);
  await board.field('Notes').clear();

  await Promise.all([
    board.field('Notes').pressSequentially(FIRST, { delay: 20 }),
    other.field('Notes').pressSequentially(SECOND, { delay: 20 }),
  ]);
  for (const window of [board, other]) {
    await window.button('Close').click();
    await expect(window.card(NOTES)).toContainText('Draft');
    await expect(window.card(EMPTY_STATES)).toContainText('Draft');
    await expect(window.card(CHECKOUT)).not.toContainText('Draft');
  }
  await expect.poll(() => storedText(page)).toMatch(new RegExp(`(?=.*${FIRST})(?=.*${SECOND})`));

  await other.page.close();
  await board.reload();
  await board.edit(NOTES);
  await expect(board.field('Notes')).toHaveValue(FIRST);
  await board.button('Close').click();
  await board.edit(EMPTY_STATES);
  await expect(board.field('Notes')).toHaveValue(SECOND);
});
