import { Entry } from '../recording/entry';
import { Recording } from '../recording/recording';
import { button, element, setText } from './dom';
import { entryDetails } from './entry-details';
import { preview } from './preview';
import { ListHost, RowContent, VirtualList } from './virtual-list';

/** The recorded entries, newest first, with a search box and the selected one's details. */
export class TimelineView implements ListHost<Entry> {
  readonly element: HTMLElement;
  private readonly list = new VirtualList('listbox', 'Mutations', this);
  private readonly search = element('input', {
    type: 'search',
    placeholder: 'Search types and payloads',
    'aria-label': 'Search the timeline',
  });
  private readonly pause = button('Pause', () => {
    this.recording.pause(!this.recording.paused);
    this.render();
  });
  private readonly nothing = element('p', {}, 'Nothing matches.');
  private readonly details = element('div', {
    class: 'details',
    role: 'group',
    'aria-label': 'Details',
    hidden: '',
  });
  private readonly summaries = new WeakMap<Entry, string>();
  private selected: Entry | undefined;
  private count = 0;

  constructor(
    private readonly recording: Recording,
    private readonly travel: (entry: Entry) => void,
  ) {
    const bar = element('div', { class: 'bar' }, this.search, this.pause);
    this.element = element('div', {}, bar, this.nothing, this.list.element, this.details);
    this.search.addEventListener('input', () => this.render());
  }

  render(): void {
    const query = this.search.value.trim().toLowerCase();
    const matches = (entry: Entry): boolean =>
      !query || `${entry.mutation.type} ${this.summaryOf(entry)}`.toLowerCase().includes(query);
    const rows = this.recording.entries.filter(matches).reverse();
    this.count = rows.length;
    this.nothing.hidden = rows.length > 0;
    setText(this.pause, this.recording.paused ? 'Record' : 'Pause');
    this.list.show(rows, this.selected ? rows.indexOf(this.selected) : -1);
  }

  describe(entry: Entry, index: number): RowContent {
    const { past, newest } = this.recording;
    return {
      cells: [`${entry.id}`, entry.mutation.type, this.summaryOf(entry)],
      attributes: {
        'aria-current': entry === (past ?? newest),
        'aria-posinset': index + 1,
        'aria-setsize': this.count,
      },
    };
  }

  select(entry: Entry): void {
    if (entry === this.selected) return;
    this.selected = entry;
    this.details.hidden = false;
    this.details.replaceChildren(...entryDetails(entry, () => this.travel(entry)));
  }

  forget(): void {
    this.selected = undefined;
    this.search.value = '';
    this.details.hidden = true;
    this.details.replaceChildren();
  }

  press(key: string, entry: Entry): boolean {
    if (key === 'Enter') this.travel(entry);
    return key === 'Enter';
  }

  private summaryOf(entry: Entry): string {
    const { payload } = entry.mutation;
    if (!this.summaries.has(entry)) {
      this.summaries.set(entry, payload === undefined ? '' : preview(payload, 2));
    }
    return this.summaries.get(entry)!;
  }
}
