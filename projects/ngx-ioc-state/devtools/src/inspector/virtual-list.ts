import { element, setText, span } from './dom';

const ROW_HEIGHT = 28;
/** Rows drawn beyond each edge, so that scrolling shows no gap. */
const OVERSCAN = 8;

export interface RowContent {
  /** A row's three cells. */
  readonly cells: readonly [mark: string, name: string, value: string];
  readonly indent?: number;
  readonly attributes: Record<string, string | number | boolean | undefined>;
}

export interface ListHost<Row> {
  describe(row: Row, index: number): RowContent;
  /** The user has moved to a row. */
  select?(row: Row): void;
  /** A key, or `'click'`, on the active row. Returns whether it meant anything. */
  press(key: string, row: Row): boolean;
}

/** A tree or listbox that has elements only for the rows in view, and is one tab stop. */
export class VirtualList<Row> {
  readonly element: HTMLElement;
  /** The index of the row that the keyboard is on, or -1. */
  active = -1;
  private rows: readonly Row[] = [];
  private readonly canvas = element('div', { class: 'canvas', role: 'none' });
  /** By index, and reused, so that a row is still there when a slow click on it ends. */
  private readonly drawn = new Map<number, HTMLElement>();

  constructor(
    private readonly role: 'tree' | 'listbox',
    private readonly label: string,
    private readonly host: ListHost<Row>,
  ) {
    const attributes = { class: 'list', role, tabindex: '0', 'aria-label': label };
    this.element = element('div', attributes, this.canvas);
    this.element.addEventListener('scroll', () => this.draw());
    this.element.addEventListener('keydown', (event) => this.onKey(event));
  }

  show(rows: readonly Row[], active = Math.min(this.active, rows.length - 1)): void {
    const { element } = this;
    // Once scrolled, the view stays on its rows as new ones arrive above them.
    const arrived = element.scrollTop ? rows.indexOf(this.rows[0]) : 0;
    this.rows = rows;
    this.active = active;
    this.canvas.style.height = `${rows.length * ROW_HEIGHT}px`;
    if (arrived > 0) element.scrollTop += arrived * ROW_HEIGHT;
    this.draw();
  }

  moveTo(index: number): void {
    if (!this.rows.length) return;
    const { element } = this;
    this.active = Math.max(0, Math.min(index, this.rows.length - 1));
    // First, since what a selection opens may leave the list less room.
    this.host.select?.(this.rows[this.active]);
    const top = this.active * ROW_HEIGHT;
    const lowest = top + ROW_HEIGHT - element.clientHeight;
    element.scrollTop = Math.min(top, Math.max(element.scrollTop, lowest));
    this.draw();
  }

  private onKey(event: KeyboardEvent): void {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const { active, rows } = this;
    const page = Math.floor(this.element.clientHeight / ROW_HEIGHT);
    const target = {
      ArrowDown: active + 1,
      ArrowUp: active - 1,
      PageDown: active + page,
      PageUp: active - page,
      Home: 0,
      End: rows.length,
    }[event.key];
    if (target !== undefined) this.moveTo(target);
    else if (active < 0 || !this.host.press(event.key, rows[active])) return;
    event.preventDefault();
  }

  private draw(): void {
    const { element, drawn, active } = this;
    const first = Math.max(0, Math.floor(element.scrollTop / ROW_HEIGHT) - OVERSCAN);
    // By the window's height, which is known without a layout and which no list exceeds.
    const count = Math.ceil(innerHeight / ROW_HEIGHT) + 2 * OVERSCAN;
    const end = Math.min(this.rows.length, first + count);

    for (const [index, node] of drawn) {
      if (index >= first && index < end) continue;
      node.remove();
      drawn.delete(index);
    }
    let previous: HTMLElement | undefined;
    for (let index = first; index < end; index++) {
      previous = drawn.get(index) ?? this.createRow(index, previous);
      this.fillRow(previous, index);
    }
    element.setAttribute('aria-activedescendant', drawn.get(active)?.id ?? '');
  }

  private createRow(index: number, previous: HTMLElement | undefined): HTMLElement {
    const role = this.role === 'tree' ? 'treeitem' : 'option';
    const cells = ['mark', 'name', 'value'].map((name) => span(name, ''));
    const node = element('div', { class: 'row', role, id: `${this.label}-${index}` }, ...cells);
    if (this.role === 'tree') cells[0].setAttribute('aria-hidden', 'true');
    node.style.top = `${index * ROW_HEIGHT}px`;
    node.addEventListener('click', () => {
      const row = this.rows[index];
      this.moveTo(index);
      this.host.press('click', row);
    });
    if (previous) previous.after(node);
    else this.canvas.prepend(node);
    this.drawn.set(index, node);
    return node;
  }

  private fillRow(node: HTMLElement, index: number): void {
    const { cells, indent = 0, attributes } = this.host.describe(this.rows[index], index);
    cells.forEach((text, cell) => setText(node.children[cell], text));
    node.style.paddingLeft = `${8 + indent * 14}px`;
    const all = { ...attributes, 'aria-selected': index === this.active };
    for (const [name, value] of Object.entries(all)) {
      if (value === undefined) node.removeAttribute(name);
      else node.setAttribute(name, `${value}`);
    }
  }
}
