import { NgZone, untracked } from '@angular/core';
import { ɵCache, ɵCacheEntry } from 'ngx-ioc-state';
import { button, element } from './dom';
import { preview } from './preview';
import { ListHost, RowContent, VirtualList } from './virtual-list';

interface Row {
  readonly type: string;
  readonly entry: ɵCacheEntry;
}

/** Each query's entries, and a button that invalidates the selected one. */
export class QueriesView implements ListHost<Row> {
  private readonly list = new VirtualList('listbox', 'Entries', this);
  private readonly nothing = element('p', {}, 'No query has an entry.');
  private readonly button = button('Invalidate', () => this.invalidate());
  private readonly bar = element('div', { class: 'bar' }, this.button);
  readonly element = element('div', {}, this.nothing, this.list.element, this.bar);
  private selected: ɵCacheEntry | undefined;

  constructor(
    private readonly caches: ReadonlySet<ɵCache>,
    private readonly zone: NgZone,
  ) {}

  render(): void {
    const rows = [...this.caches].flatMap(({ type, entries }) =>
      Array.from(entries.values(), (entry) => ({ type, entry })),
    );
    const active = rows.findIndex(({ entry }) => entry === this.selected);
    if (active < 0) this.selected = undefined;
    this.nothing.hidden = rows.length > 0;
    this.list.element.hidden = this.bar.hidden = !rows.length;
    this.button.disabled = !this.selected;
    this.list.show(rows, active);
  }

  describe({ type, entry }: Row): RowContent {
    const { args, time, readers } = entry;
    const call = `${type}(${args.map((arg) => preview(arg)).join(', ')})`;
    const age = time ? `${Math.floor((Date.now() - time) / 1000)} s old, ` : '';
    const facts = `${age}${readers.size} reader${readers.size === 1 ? '' : 's'}`;
    return { cells: [untracked(() => entry.status), call, facts], attributes: {} };
  }

  select({ entry }: Row): void {
    this.selected = entry;
    this.button.disabled = false;
  }

  press(key: string): boolean {
    if (key === 'Enter') this.invalidate();
    return key === 'Enter';
  }

  private invalidate(): void {
    this.zone.run(() => this.selected?.invalidate());
    this.render();
  }
}
