import { ɵisContainer } from 'ngx-ioc-state';
import { sizeOf } from './size-of';
import { entriesOf, labelOf, preview } from './preview';
import { ListHost, RowContent, VirtualList } from './virtual-list';

/** Each refresh lists the children of every open node, so their number needs a bound. */
const MAX_CHILDREN = 50_000;

/** The open nodes, as a tree of their keys. It outlasts the values, which each change replaces. */
type Open = Map<unknown, Open>;

interface Row {
  readonly key: unknown;
  readonly value: unknown;
  readonly parent: Row | undefined;
  readonly level: number;
  readonly position: number;
  readonly siblings: number;
  /** Holds this row's key while it is open. */
  readonly open: Open;
}

/** Shows the entries of an object as a tree that opens by click or by arrow keys. */
export class ValueTree implements ListHost<Row> {
  readonly element: HTMLElement;
  private readonly list: VirtualList<Row>;
  private readonly open: Open = new Map();
  private root: object = {};
  private rows: Row[] = [];

  constructor(label: string) {
    this.list = new VirtualList('tree', label, this);
    this.element = this.list.element;
  }

  /** A top-level entry starts open. */
  show(root: object): void {
    for (const key of Object.keys({ ...this.root, ...root })) {
      if (!Object.hasOwn(root, key)) this.open.delete(key);
      else if (!Object.hasOwn(this.root, key)) this.open.set(key, new Map());
    }
    this.root = root;
    this.refresh();
  }

  describe({ key, value, level, position, siblings, open }: Row): RowContent {
    const expanded = isBranch(value) ? open.has(key) : undefined;
    const mark = expanded === undefined ? '' : expanded ? '▾' : '▸';
    return {
      cells: [mark, labelOf(key), preview(value, expanded ? 0 : 1)],
      indent: level,
      attributes: {
        'aria-expanded': expanded,
        'aria-level': level + 1,
        'aria-posinset': position + 1,
        'aria-setsize': siblings,
      },
    };
  }

  press(pressed: string, { key, value, parent, open }: Row): boolean {
    const isOpen = isBranch(value) && open.has(key);
    if (!['ArrowRight', 'ArrowLeft', 'Enter', ' ', 'click'].includes(pressed)) return false;
    if (pressed === 'ArrowRight' && isOpen) {
      this.list.moveTo(this.list.active + 1);
    } else if (pressed === 'ArrowLeft' && !isOpen) {
      if (parent) this.list.moveTo(this.rows.indexOf(parent));
    } else if (isBranch(value)) {
      if (!open.delete(key)) open.set(key, new Map());
      this.refresh();
    }
    return true;
  }

  private refresh(): void {
    this.rows = [];
    this.addChildren(this.root, this.open);
    this.list.show(this.rows);
  }

  private addChildren(container: object, open: Open, parent?: Row): void {
    const entries = entriesOf(container, MAX_CHILDREN);
    const more = sizeOf(container) - entries.length;
    if (more) entries.push(['…', `${more} more`]);
    const level = parent ? parent.level + 1 : 0;
    entries.forEach(([key, value], position) => {
      const row = { key, value, parent, level, position, siblings: entries.length, open };
      this.rows.push(row);
      const inner = open.get(key);
      if (inner && ɵisContainer(value)) this.addChildren(value, inner, row);
    });
  }
}

function isBranch(value: unknown): boolean {
  return ɵisContainer(value) && sizeOf(value) > 0;
}
