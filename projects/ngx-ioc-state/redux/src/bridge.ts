import { inject } from '@angular/core';
import { IMutation, IocStore, ɵRuns, ɵchildOf, ɵCommit, ɵEngine, ɵisObject } from 'ngx-ioc-state';
import { toPlainData } from './plain-data';

export interface ForeignStore {
  dispatch(action: { type: string }): unknown;
}

type Run = ReturnType<ɵRuns['list']>[number];

/** Carries messages both ways, and keeps each from going back to where it came from. */
export class Bridge {
  private readonly engine = inject(ɵEngine);
  private readonly store = inject(IocStore);
  private readonly runs = inject(ɵRuns);
  private readonly sent = new WeakSet<object>();
  /** What is being sent now, to know it again if a middleware passes on a copy. */
  private sending: object | undefined;
  /** The type that is being received now. */
  private receiving: string | undefined;
  /** Runs that a received action put in a queue. They announce themselves later. */
  private readonly queued = new Set<Run>();
  private readonly received = new WeakSet<IMutation>();
  private readonly unhook: () => void;
  private closed = false;

  constructor(private readonly foreign: ForeignStore) {
    this.unhook = this.engine.hook({ committed: this.markReceived });
  }

  close(): void {
    this.closed = true;
    this.unhook();
  }

  send(action: { type: string }): void {
    this.sent.add((this.sending = action));
    this.engine.committer.guard(() => this.foreign.dispatch(action));
    this.sending = undefined;
  }

  forward(mutation: IMutation): void {
    if (this.received.has(mutation)) return;
    // A copy, since NgRx freezes its actions. Reading the payload may run users' getters.
    this.engine.committer.guard(() => {
      const action = { ...mutation, payload: toPlainData(mutation.payload) };
      this.send(action);
    });
  }

  readonly receive = (action: unknown): void => {
    const type = ɵchildOf(action, 'type');
    if (this.closed || !ɵisObject(action) || typeof type !== 'string') return;
    if (this.isEcho(action) || !this.engine.hears(type)) return;

    // As a job of the queue, so that the reactions which this sets off run after it has ended.
    this.engine.committer.queue.push(() => {
      const earlier = new Set(this.runs.list());
      this.receiving = type;
      try {
        this.store.dispatch({ type, payload: payloadOf(action) });
      } finally {
        this.receiving = undefined;
        for (const run of this.runs.list()) {
          if (run.type === type && !run.cause && !earlier.has(run)) this.queued.add(run);
        }
      }
    });
  };

  private isEcho(action: object): boolean {
    const isSame = (key: string): boolean =>
      Object.is(ɵchildOf(action, key), ɵchildOf(this.sending, key));
    return this.sent.has(action) || (isSame('type') && isSame('payload'));
  }

  private readonly markReceived = ({ announcements }: ɵCommit): void => {
    for (const { mutation } of announcements) {
      if (mutation.type === this.receiving) this.received.add(mutation);
    }
    for (const run of this.queued) {
      if (run.cause) this.received.add(run.cause.mutation);
      if (run.cause || run.ended) this.queued.delete(run);
    }
  };
}

/** NgRx puts an action's data beside its type, where Redux Toolkit has a payload. */
function payloadOf(action: object): unknown {
  if ('payload' in action) return action.payload;
  const props = Object.entries(action).filter(([key]) => key !== 'type');
  return props.length ? Object.fromEntries(props) : undefined;
}
