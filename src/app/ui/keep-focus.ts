import { afterEveryRender, Directive, DOCUMENT, ElementRef, inject } from '@angular/core';

/**
 * A card that moves is drawn anew, and the browser drops its focus. This gives the focus back to
 * the element with the same `data-focus` key, or else to the one that an ancestor names in
 * `data-focus-fallback`.
 */
@Directive({
  selector: '[appKeepFocus]',
  host: { '(document:focusin)': 'remember($event.target)', '(document:pointerdown)': 'keys = []' },
})
export class KeepFocus {
  private readonly document = inject(DOCUMENT);
  private readonly host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  protected keys: string[] = [];

  constructor() {
    afterEveryRender(() => this.restore());
  }

  protected remember(target: EventTarget | null): void {
    this.keys = [];
    // After a click or a tap, following the card would only make the page jump.
    if (!(target instanceof Element && target.matches(':focus-visible'))) return;
    for (
      let node: Element | null = target;
      node instanceof HTMLElement;
      node = node.parentElement
    ) {
      const key = node.dataset['focus'] ?? node.dataset['focusFallback'];
      if (key) this.keys.push(key);
    }
  }

  private restore(): void {
    if (this.document.activeElement !== this.document.body) return;
    for (const key of this.keys) {
      const element = this.host.querySelector<HTMLElement>(`[data-focus="${CSS.escape(key)}"]`);
      if (element) return element.focus();
    }
  }
}
