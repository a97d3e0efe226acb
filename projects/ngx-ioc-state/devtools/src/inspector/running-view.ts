import { ɵRuns } from 'ngx-ioc-state';
import { element } from './dom';
import { preview } from './preview';
import { ListHost, RowContent, VirtualList } from './virtual-list';

type Run = ReturnType<ɵRuns['list']>[number];

/** The actions that are running, or waiting in a queue. */
export class RunningView implements ListHost<Run> {
  private readonly list = new VirtualList('listbox', 'Actions', this);
  private readonly nothing = element('p', {}, 'No action is running.');
  readonly element = element('div', {}, this.nothing, this.list.element);

  constructor(private readonly runs: ɵRuns) {}

  render(): void {
    const runs = this.runs.list();
    this.nothing.hidden = runs.length > 0;
    this.list.element.hidden = !runs.length;
    this.list.show(runs);
  }

  describe({ type, cause }: Run): RowContent {
    const payload: unknown = cause?.mutation.payload;
    return {
      cells: [cause ? 'running' : 'queued', type, payload === undefined ? '' : preview(payload)],
      attributes: {},
    };
  }

  press(): boolean {
    return false;
  }
}
