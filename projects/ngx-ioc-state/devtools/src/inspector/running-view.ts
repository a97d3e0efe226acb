import { ɵJournal, ɵRuns } from 'ngx-ioc-state';
import { element } from './dom';
import { preview } from './preview';
import { ListHost, RowContent, VirtualList } from './virtual-list';

/** The actions that are running or waiting in a queue, and then the changes that are held. */
export class RunningView implements ListHost<RowContent> {
  private readonly list = new VirtualList('listbox', 'Actions and held changes', this);
  private readonly nothing = element('p', {}, 'No action is running.');
  readonly element = element('div', {}, this.nothing, this.list.element);

  constructor(
    private readonly runs: ɵRuns,
    private readonly journal: ɵJournal,
  ) {}

  render(): void {
    const runs = this.runs.list();
    const lines = runs.map(({ type, cause }): RowContent['cells'] => {
      const payload: unknown = cause?.mutation.payload;
      return [cause ? 'running' : 'queued', type, payload === undefined ? '' : preview(payload)];
    });
    const types = new Map<unknown, string>(runs.map((run) => [run, run.type]));
    for (const { type, owner, pending } of this.journal.held()) {
      const until = pending ? `until ${types.get(owner)} ends` : 'for a read that began earlier';
      lines.push(['held', type, until]);
    }
    this.nothing.hidden = lines.length > 0;
    this.list.element.hidden = !lines.length;
    this.list.show(lines.map((cells) => ({ cells, attributes: {} })));
  }

  describe(row: RowContent): RowContent {
    return row;
  }

  press(): boolean {
    return false;
  }
}
