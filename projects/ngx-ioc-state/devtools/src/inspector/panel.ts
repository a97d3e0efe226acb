import { Injector, NgZone } from '@angular/core';
import { IocStateError, ɵcaches, ɵRuns, ɵEngine, ɵJournal } from 'ngx-ioc-state';
import { Entry } from '../recording/entry';
import { Recording } from '../recording/recording';
import { button, element, setText } from './dom';
import { QueriesView } from './queries-view';
import { RunningView } from './running-view';
import { Tabs } from './tabs';
import { TimelineView } from './timeline-view';
import { ValueTree } from './value-tree';

const MAX_ENTRIES = 500;
/** However fast the store changes, the panel is redrawn no more often than this. */
const REFRESH_MS = 100;

/** The inspector's content: its views, its recording, and when they are redrawn. */
export class Panel {
  readonly element: HTMLElement;
  private readonly recording: Recording;
  private readonly runs: ɵRuns;
  private readonly zone: NgZone;
  private readonly engine: ɵEngine;
  private readonly tabs: Tabs;
  private readonly body: HTMLElement;
  private readonly toggle = button('Hide', () => this.fold(!this.body.hidden));
  private readonly status = element('span', { role: 'status' });
  private readonly back = button('Back to the present', () => {
    this.travel();
    // This button is gone now, and must not take the focus with it.
    this.toggle.focus();
  });
  private readonly banner = element('div', { class: 'bar banner' }, this.status, this.back);
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(injector: Injector) {
    const refresh = (): void => this.renderSoon();
    const forgotten = (): void => {
      timeline.forget();
      // Also the views that are hidden, which would keep what they last showed.
      for (const view of this.tabs.views) this.attempt(() => view.render());
      this.render();
    };
    this.recording = new Recording(injector, MAX_ENTRIES, {
      added: refresh,
      stirred: refresh,
      forgotten,
    });
    const timeline = new TimelineView(this.recording, (entry) => this.travel(entry));
    this.runs = injector.get(ɵRuns);
    this.zone = injector.get(NgZone);
    this.engine = injector.get(ɵEngine);

    const queries = new QueriesView(this.engine.part(ɵcaches), this.zone);
    const tree = new ValueTree('States');
    this.tabs = new Tabs({
      State: {
        element: element('div', {}, tree.element),
        render: () => tree.show(this.recording.live()),
      },
      Timeline: timeline,
      Running: new RunningView(this.runs, injector.get(ɵJournal)),
      Queries: {
        element: queries.element,
        render: () => {
          queries.render();
          // Ages and readers change without any commit.
          if (!queries.element.hidden) this.renderSoon();
        },
      },
    });
    this.body = element('div', { class: 'body' }, ...this.tabs.views.map((view) => view.element));
    this.element = element(
      'section',
      { 'aria-label': 'State inspector' },
      element('div', { class: 'bar head' }, this.tabs.element, this.toggle),
      this.banner,
      this.body,
    );
    this.element.addEventListener('keydown', (event) => this.onKey(event));
    this.fold(false);
  }

  /** Leaves the app in the present, since nothing could take it back there afterwards. */
  close(): void {
    if (this.recording.past && !this.runs.closed) this.attempt(() => this.recording.jump());
    this.recording.stop();
    clearTimeout(this.timer);
  }

  private onKey(event: KeyboardEvent): void {
    // What is typed here must not trigger the app's shortcuts. A focus trap still needs Tab.
    if (event.key !== 'Tab') event.stopPropagation();
    const { target } = event;
    const clearsSearch = target instanceof HTMLInputElement && target.value;
    if (event.key !== 'Escape' || clearsSearch) return;
    this.fold(true);
    this.toggle.focus();
  }

  private fold(folded: boolean): void {
    this.body.hidden = this.tabs.element.hidden = folded;
    this.element.className = folded ? '' : 'open';
    this.toggle.setAttribute('aria-expanded', `${!folded}`);
    setText(this.toggle, folded ? 'Show inspector' : 'Hide');
    this.render();
  }

  private travel(entry?: Entry): void {
    this.attempt(() => this.recording.jump(entry));
    this.render();
  }

  private renderSoon(): void {
    this.timer ??= this.zone.runOutsideAngular(() =>
      setTimeout(() => {
        this.timer = undefined;
        this.render();
      }, REFRESH_MS),
    );
  }

  private render(): void {
    const { past } = this.recording;
    const running = this.runs.list().length;
    this.banner.hidden = !past;
    setText(this.status, past ? `In the past: ${past.mutation.type}` : '');
    setText(this.tabs.buttons[2], running ? `Running (${running})` : 'Running');
    if (!this.body.hidden) this.attempt(() => this.tabs.render());
    // A call can join or leave an action's queue without any commit.
    if (running) this.renderSoon();
  }

  private attempt(work: () => void): void {
    try {
      work();
    } catch (cause) {
      const error = new IocStateError('TOOL_FAILED', '<ioc-inspector>', { cause });
      this.engine.committer.report(error);
    }
  }
}
