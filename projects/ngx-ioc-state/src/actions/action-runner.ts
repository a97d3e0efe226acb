import { Injector } from '@angular/core';
import { IocStateError } from '../errors';
import { mutationOf } from '../commit/commit';
import { Engine } from '../store/engine';
import { requireState } from '../store/named-state';
import { ActionResult, markResult } from '../store/outcome';
import { ActionStatus } from './action-status';
import { ActionOptions, ActionRun, Concurrency } from './action-types';
import { ActiveRuns, cancelAll } from './active-runs';
import { Journal } from '../replay/journal';
import { Run } from './run';

type Result = ActionResult<unknown>;

/** The unfinished calls that share a key, oldest first, each with its arguments. */
interface Lane {
  readonly runs: Map<Run, unknown[]>;
  newestFinished: number;
}

/** Applies an action's concurrency policy, and reports each run to its status and the bus. */
export class ActionRunner {
  readonly status = new ActionStatus();
  lastArgs: unknown[] | undefined;
  private readonly lanes = new Map<unknown, Lane>();
  private readonly engine: Engine;
  private readonly journal: Journal;
  private readonly activeRuns: ActiveRuns;
  private ownerEnded = false;

  constructor(
    injector: Injector,
    private readonly owner: object,
    private readonly type: string,
    private readonly body: (run: ActionRun, ...args: unknown[]) => unknown,
    private readonly concurrency: Concurrency,
    private readonly options: ActionOptions<unknown[], unknown>,
  ) {
    this.engine = injector.get(Engine);
    this.journal = injector.get(Journal);
    this.activeRuns = injector.get(ActiveRuns);
  }

  call(given: unknown[] | undefined): Promise<Result> {
    const isUnwanted = this.ownerEnded && this.concurrency === 'latest';
    if (!given || isUnwanted || this.activeRuns.closed || this.journal.replaying) {
      return this.refuse({ status: 'cancelled' });
    }
    const args = this.engine.drafts.detach(given);
    let key: unknown;
    try {
      key = this.options.key?.(...args);
    } catch (error) {
      this.engine.committer.report(error);
      return this.refuse({ status: 'error', error });
    }
    if (this.concurrency === 'drop' && this.lanes.has(key)) {
      return this.refuse({ status: 'cancelled' });
    }
    this.lastArgs = args;
    return new Promise((resolve) => this.enter(key, args, resolve));
  }

  cancel(): void {
    cancelAll([...this.lanes.values()].flatMap((lane) => [...lane.runs.keys()]));
  }

  /** Reads are of no use once their owner is gone. Anything else may be a save, and finishes. */
  endOwner(): void {
    this.ownerEnded = true;
    if (this.concurrency === 'latest') this.cancel();
  }

  private refuse(result: Result): Promise<Result> {
    return Promise.resolve(markResult(result, this.type));
  }

  private enter(key: unknown, args: unknown[], resolve: (result: Result) => void): void {
    const lane = this.lanes.get(key) ?? { runs: new Map<Run, unknown[]>(), newestFinished: 0 };
    const superseded = this.concurrency === 'latest' ? [...lane.runs.keys()] : [];
    const number = this.status.begin();

    const run: Run = new Run(this.engine.committer, this.type, (result) => {
      lane.runs.delete(run);
      if (!lane.runs.size) this.lanes.delete(key);
      this.status.end(number, key, result, number < lane.newestFinished);
      if (result.status !== 'cancelled')
        lane.newestFinished = Math.max(number, lane.newestFinished);
      // A closing application is left as it is: its listeners could no longer inject or render.
      if (!this.activeRuns.closed) {
        this.conclude(run, result);
        if (this.concurrency === 'queue') this.startFirst(lane);
      }
      resolve(result);
      this.activeRuns.delete(run);
    });

    this.lanes.set(key, lane);
    lane.runs.set(run, args);
    this.activeRuns.add(run);
    cancelAll(superseded);
    if (this.concurrency === 'queue') this.startFirst(lane);
    else this.start(run, args);
  }

  private startFirst({ runs }: Lane): void {
    const [first] = runs;
    if (first) this.start(...first);
  }

  private start(run: Run, args: unknown[]): void {
    if (run.ended || run.cause) return;
    const state = requireState(this.owner);
    const mutation = mutationOf(this.type, args);
    // Without a cause of its own, or an action that calls itself would keep every earlier run.
    run.cause = { mutation, state, cause: undefined };
    this.engine.committer.announce(mutation, state);
    run.start(() => this.body.call(this.owner, this.handleFor(run), ...args));
  }

  private handleFor(run: Run): ActionRun {
    return {
      abortSignal: run.abortSignal,
      // `Run.call` does at run time what `CallValue` describes.
      call: (source) => run.call(source) as Promise<never>,
      optimistic: (change) => {
        if (this.engine.committer.running) {
          throw new IocStateError('OPTIMISTIC_IN_MUTATION', `"${this.type}"`);
        }
        if (!run.ended) this.journal.optimistic(run, change);
      },
    };
  }

  private conclude(run: Run, result: Result): void {
    // A call that was cancelled while it waited in the queue never started.
    if (!run.cause) return;
    const { options } = this;
    const { committer } = this.engine;
    const outer = committer.queue.attribute(run.cause);
    committer.guard(() => this.journal.settle(run, result.status === 'success'));

    const payload =
      result.status === 'success'
        ? result.value
        : result.status === 'error'
          ? result.error
          : undefined;
    committer.announce({ type: `${this.type} ${result.status}`, payload }, run.cause.state);
    if (result.status === 'success') committer.guard(() => options.onSuccess?.(payload));
    if (result.status === 'error') committer.guard(() => options.onError?.(payload));
    committer.queue.attribute(outer);
  }
}
