import { button, element } from './dom';

export interface View {
  readonly element: HTMLElement;
  render(): void;
}

/** A row of tabs that is one tab stop. Only the view on top is ever rendered. */
export class Tabs {
  readonly element = element('div', { role: 'tablist', 'aria-label': 'Views' });
  readonly buttons: HTMLElement[];
  readonly views: View[];
  private current = 0;

  constructor(views: Record<string, View>) {
    this.views = Object.values(views);
    this.buttons = Object.entries(views).map(([name, view], index) => {
      const tab = button(name, () => this.select(index));
      tab.setAttribute('role', 'tab');
      tab.setAttribute('aria-controls', (view.element.id = name));
      view.element.setAttribute('role', 'tabpanel');
      view.element.setAttribute('aria-label', name);
      return tab;
    });
    this.element.append(...this.buttons);
    this.element.addEventListener('keydown', (event) => this.onKey(event));
  }

  render(): void {
    this.buttons.forEach((tab, index) => {
      const isCurrent = index === this.current;
      tab.setAttribute('aria-selected', `${isCurrent}`);
      tab.tabIndex = isCurrent ? 0 : -1;
      this.views[index].element.hidden = !isCurrent;
    });
    this.views[this.current].render();
  }

  private select(index: number): void {
    this.current = index;
    this.buttons[index].focus();
    this.render();
  }

  private onKey(event: KeyboardEvent): void {
    const { current, views } = this;
    const target = { ArrowRight: current + 1, ArrowLeft: current - 1, Home: 0, End: -1 }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    this.select((target + views.length) % views.length);
  }
}
