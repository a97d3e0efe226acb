import { StoredBoard } from './stored-board';

const MAX_BOARDS = 500;

/** A board per visitor. Past a limit the longest unused one goes, so that memory is bounded. */
export class Boards {
  private readonly byVisitor = new Map<string, StoredBoard>();

  of(visitor: string): StoredBoard {
    const board = this.byVisitor.get(visitor) ?? new StoredBoard();
    // A Map keeps insertion order, so this puts the visitor last.
    this.byVisitor.delete(visitor);
    this.byVisitor.set(visitor, board);

    const [oldest] = this.byVisitor.keys();
    if (this.byVisitor.size > MAX_BOARDS) this.byVisitor.delete(oldest);
    return board;
  }
}
