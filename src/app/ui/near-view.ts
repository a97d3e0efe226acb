import { afterRenderEffect, Directive, ElementRef, inject, input, output } from '@angular/core';

/** Tells when its element is about to scroll into view, and again if it is there after a change. */
@Directive({ selector: '[appNearView]' })
export class NearView {
  /** Whatever moves the element, such as the list above it. */
  readonly appNearView = input.required<unknown>();
  readonly near = output();

  constructor() {
    const element = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
    afterRenderEffect((onCleanup) => {
      this.appNearView();
      const observer = new IntersectionObserver(
        (entries) => entries.at(-1)?.isIntersecting && this.near.emit(),
        { rootMargin: '200px' },
      );
      observer.observe(element);
      onCleanup(() => observer.disconnect());
    });
  }
}
