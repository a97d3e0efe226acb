import { ChangeDetectionStrategy, Component, input } from '@angular/core';

const PATHS = {
  check: 'M3 8.5l3.5 3.5 6.5-8',
  circle: 'M8 3a5 5 0 100 10A5 5 0 008 3',
  close: 'M4 4l8 8M12 4l-8 8',
  left: 'M13 8H3M7 4L3 8l4 4',
  plus: 'M8 3v10M3 8h10',
  pulse: 'M1.5 8h3l2-5 3 10 2-5h3',
  redo: 'M10.5 3l3 3-3 3M13.5 6H6a3.5 3.5 0 000 7h3',
  right: 'M3 8h10M9 4l4 4-4 4',
  trash: 'M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.7 9h6.6l.7-9',
  undo: 'M5.5 3l-3 3 3 3M2.5 6H10a3.5 3.5 0 010 7H7',
};

/** Decoration only: the control around it carries the name. */
@Component({
  selector: 'app-icon',
  template: `<svg viewBox="0 0 16 16"><path [attr.d]="paths[name()]" /></svg>`,
  styles: `
    :host {
      display: inline-flex;
    }

    svg {
      width: 1rem;
      height: 1rem;
      fill: none;
      stroke: currentColor;
      stroke-width: 1.5;
      stroke-linecap: round;
      stroke-linejoin: round;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { 'aria-hidden': 'true' },
})
export class Icon {
  readonly name = input.required<keyof typeof PATHS>();
  protected readonly paths = PATHS;
}
