import { afterEveryRender, Injectable, signal } from '@angular/core';

/** Counts the rows whose templates Angular ran again. */
@Injectable()
export class RenderCounter {
  /** A set, because development mode may check a template twice. */
  private readonly rendered = new Set<number>();

  readonly total = signal(0);

  constructor() {
    // A template may not write to a signal, so the sum is taken afterwards.
    afterEveryRender(() => {
      this.total.update((total) => total + this.rendered.size);
      this.rendered.clear();
    });
  }

  note(id: number): void {
    this.rendered.add(id);
  }
}
