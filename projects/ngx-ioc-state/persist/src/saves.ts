import { covers, includes, Marks, newest } from './marks';
import { Change, Merger } from './merge';

/** A save shares most of its data with the next, but may hold a copy. So large ones are fewer. */
const KEPT_CHARACTERS = 2e7;
const MOST_KEPT = 250;
const FEWEST_KEPT = 4;

export interface Save extends Change {
  /** The other tabs' saves that the state had, and that this one may build on. */
  seen: Marks;
  /** Its tab and number, from the first attempt to write it. */
  mark?: readonly [string, number];
  landed?: boolean;
}

/**
 * What this tab has changed under one key. Few storages can read and write in one step, so a save
 * may be written over unawares. It is kept, to be carried onto any text whose marks lack it.
 */
export class Saves {
  private list: Save[] = [];
  private tab = newTab();
  private clock = 0;
  private seen: Marks = new Map();

  constructor(private readonly merger: Merger) {}

  get isEmpty(): boolean {
    return !this.list.length;
  }

  add(change: Change, size: number): void {
    const { list } = this;
    list.push({ ...change, seen: this.seen });
    const room = Math.max(FEWEST_KEPT, Math.min(MOST_KEPT, KEPT_CHARACTERS / size));
    while (list.length > room) {
      const [first, second] = list;
      list.splice(0, 2, {
        ...second,
        before: second.before && first.before,
        after: this.merger.carry(second, first.after),
        keys: [...new Set([...first.keys, ...second.keys])],
      });
    }
  }

  /** Takes over a save of a page that has closed. */
  inherit(save: Save): void {
    this.list.push(save);
  }

  /** With `patient`, it stops at one that builds on another tab's save which is missing too. */
  missingFrom(marks: Marks, patient = false): Save[] {
    const missing = this.list.filter(({ mark }) => !mark || !includes(marks, ...mark));
    const early = patient ? missing.findIndex(({ seen }) => !covers(marks, seen)) : -1;
    return early < 0 ? missing : missing.slice(0, early);
  }

  /** Numbers the saves that are new, and gives the marks of a text that has them all. */
  mark(saves: readonly Save[], marks: Marks): Marks {
    this.clock = Math.max(this.clock, ...marks.values()) + 1;
    const own = saves.map((save) => (save.mark ??= [this.tab, this.clock]));
    return newest(new Map([...marks, ...own.sort((a, b) => a[1] - b[1])]));
  }

  /** Notes the saves that a text has although their write failed. Says whether there were any. */
  confirm(marks: Marks): boolean {
    const found = this.list.filter(
      ({ mark, landed }) => mark && !landed && includes(marks, ...mark),
    );
    for (const save of found) save.landed = true;
    return found.length > 0;
  }

  /** Whether a text lacks another tab's save that the state has. */
  isAheadOf(marks: Marks): boolean {
    return !covers(marks, this.seen);
  }

  othersIn(marks: Marks): Marks {
    return new Map([...marks].filter(([tab]) => tab !== this.tab));
  }

  /** Notes what the state has now, and stops waiting for anything else. */
  see(marks: Marks): void {
    if (this.isAheadOf(marks)) for (const save of this.list) save.seen = new Map();
    this.seen = this.othersIn(marks);
  }

  /** After a removal, a save that is missing is no sign of a race. */
  forget(unsavedToo = false): void {
    this.list = this.list.filter(({ landed }) => !landed && !unsavedToo);
    this.tab = newTab();
    this.see(new Map());
  }
}

function newTab(): string {
  return Math.random().toString(36).slice(2, 10);
}
