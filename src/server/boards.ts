import { AccountId } from '../contract/account';
import { SEEDS } from './seed/seeds';
import { StoredBoard } from './stored-board';

const MAX_BOARDS = 500;

/** A board per visitor and account. Past a limit the longest unused goes, to bound the memory. */
export class Boards {
  private readonly byOwner = new Map<string, StoredBoard>();

  of(visitor: string, account: AccountId): StoredBoard {
    const owner = `${visitor}:${account}`;
    const board = this.byOwner.get(owner) ?? new StoredBoard(SEEDS[account]);
    // A Map keeps insertion order, so this puts the board last.
    this.byOwner.delete(owner);
    this.byOwner.set(owner, board);

    const [oldest] = this.byOwner.keys();
    if (this.byOwner.size > MAX_BOARDS) this.byOwner.delete(oldest);
    return board;
  }
}
