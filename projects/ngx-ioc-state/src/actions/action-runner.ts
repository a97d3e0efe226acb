import { Injector, NgZone, signal, untracked } from '@angular/core';
import { mutationOf } from '../commit/commit';
import { Journal } from '../replay/journal';
import { Engine } from '../store/engine';
import { requireState } from '../store/named-state';
import { ActionResult, markResult } from '../store/outcome';
import { Reset } from '../store/reset';
import { ActionStatus, ALL, Controls } from './action-status';
import { ActionOptions, Concurrency, ReceivingRun } from './action-types';
import { ActiveRuns, cancelAll } from './active-runs';
import { KeyStatuses } from './key-statuses';
import { Run } from './run';
import { runners } from './runners';

type Result = ActionResult<unknown>;

interface Call {
  readonly args: unknown[];
  readonly byAuto: boolean;
  /** Whether the `optimistic` option has run. */
  hoped?: boolean;
}

/** The unfinished calls that share a key, oldest first. */
interface Lane {
  readonly calls: Map<Run, Call>;
  newestFinished: number;
}

/** Applies an action's concurrency policy, and reports each run to its status and the bus. */
export class ActionRunner implements Controls {
  readonly status: ActionStatus = new ActionStatus(this, ALL);
  readonly keys: KeyStatuses = new KeyStatuses(this);
  readonly #lanes = new Map<unknown, Lane>();
  readonly #engine: Engine;
  readonly #journal: Journal;
  readonly #activeRuns: ActiveRuns;
  /** Only for runs in the background, whose timers would keep zone.js unstable. */
  readonly #zone: NgZone | null;
  /** Read by the effect of `auto`, which a reset runs again. */
  readonly #resets = signal(0);
  /** Whether the last reset has run `auto` again, and no call has succeeded since. */
  #reloading = false;
  #calls = 0;
  #ownerEnded = false;

  constructor(
    injector: Injector,
    readonly owner: object,
    readonly type: string,
    readonly body: (run: ReceivingRun, ...args: unknown[]) => unknown,
    readonly concurrency: Concurrency,
    readonly options: ActionOptions<unknown[], unknown>,
  ) {
    this.#engine = injector.get(Engine);
    this.#journal = injector.get(Journal);
    this.#activeRuns = injector.get(ActiveRuns);
    this.#zone = options.background ? injector.get(NgZone, null) : null;
    this.#engine.part(runners).add(this);
  }

  call(given: unknown[] | undefined, byAuto = false): Promise<Result> {
    return new Promise((resolve) => untracked(() => this.#admit(given, byAuto, resolve)));
  }

  /** Does what `auto` asks for. */
  follow(args: readonly unknown[] | undefined): void {
    this.#resets();
    // With no call there is no reload, and the next call is a new user's.
    if (!args) this.#reloading = false;
    if (args) void this.call([...args], true);
    else if (this.concurrency === 'latest') untracked(() => this.cancel(ALL, true));
  }

  cancel(key: unknown, onlyAuto = false): void {
    const lanes = key === ALL ? [...this.#lanes.values()] : [this.#lanes.get(key)];
    const calls = lanes.flatMap((lane) => [...(lane?.calls ?? [])]);
    cancelAll(calls.filter(([, call]) => call.byAuto || !onlyAuto).map(([run]) => run));
  }

  reset(key: unknown): void {
    this.cancel(key);
    this.status.forget(key);
    this.keys.forget(key);
  }

  onReset({ covers, only }: Reset, again: boolean): void {
    if (!covers(requireState(this.owner))) return;
    this.reset(ALL);
    if (!again) return;
    // An app that signs out when that reload fails would otherwise loop.
    const loops = this.#reloading && !only;
    this.#reloading = !loops && !only;
    if (!loops) this.#resets.update((count) => count + 1);
  }

  /** Reads are of no use once their owner is gone. Anything else may be a save, and finishes. */
  endOwner(): void {
    this.#ownerEnded = true;
    if (this.concurrency === 'latest') this.cancel(ALL);
    this.#register();
  }

  /** Once its owner has ended, it is held only while it has calls that a reset must cancel. */
  #register(): void {
    if (this.#ownerEnded) this.#engine.part(runners)[this.#lanes.size ? 'add' : 'delete'](this);
  }

  #admit(given: unknown[] | undefined, byAuto: boolean, resolve: (result: Result) => void): void {
    const { committer, drafts } = this.#engine;
    if (!given || this.#activeRuns.closed || committer.commit?.rehearsal) {
      return resolve(this.#finalise({ status: 'cancelled' }));
    }
    const args = drafts.detach(given);
    const refuse = (outcome: Result): void => {
      const result = this.#finalise(outcome);
      committer.guard(() => this.options.onSettled?.(result, args));
      resolve(result);
    };
    if (this.#ownerEnded && this.concurrency === 'latest') return refuse({ status: 'cancelled' });
    let key: unknown;
    try {
      key = this.options.key?.(...args);
    } catch (error) {
      committer.report(error);
      return refuse({ status: 'error', error });
    }
    if (this.concurrency === 'drop' && this.#lanes.has(key)) refuse({ status: 'cancelled' });
    else this.#enter(key, { args, byAuto }, resolve);
  }

  #enter(key: unknown, call: Call, resolve: (result: Result) => void): void {
    const { concurrency, options } = this;
    const lane = this.#lanes.get(key) ?? { calls: new Map<Run, Call>(), newestFinished: 0 };
    const earlier = concurrency === 'latest' ? [...lane.calls.keys()] : [];
    const statuses = options.key ? [this.status, this.keys.open(key)] : [this.status];
    const number = ++this.#calls;
    for (const status of statuses) status.begin(number, key, call.args);

    const run: Run = new Run(this.#engine.committer, this.type, (outcome) =>
      untracked(() => {
        const result = this.#finalise(outcome);
        for (const status of statuses)
          status.end(number, key, result, number < lane.newestFinished);
        lane.calls.delete(run);
        if (!lane.calls.size) this.#lanes.delete(key);
        if (!lane.calls.size && options.key) this.keys.close(key);
        if (result.status !== 'cancelled')
          lane.newestFinished = Math.max(number, lane.newestFinished);
        if (result.status === 'success') this.#reloading = false;
        this.#register();
        // A closing application is left as it is: its listeners could no longer inject or render.
        if (!this.#activeRuns.closed) {
          this.#conclude(run, call, result);
          if (concurrency === 'queue') this.#startFirst(lane);
        }
        resolve(result);
        this.#activeRuns.delete(run);
      }),
    );

    this.#lanes.set(key, lane);
    lane.calls.set(run, call);
    this.#register();
    this.#activeRuns.add(run, options.background);
    cancelAll(earlier);
    if (concurrency !== 'queue') return this.#start(run, call);
    this.#startFirst(lane);
    try {
      if (!run.cause) this.#hope(run, call);
    } catch (error) {
      run.fail(error);
    }
  }

  #startFirst({ calls }: Lane): void {
    const [first] = calls;
    if (first) this.#start(...first);
  }

  #start(run: Run, call: Call): void {
    if (run.ended || run.cause) return;
    const state = requireState(this.owner);
    const mutation = mutationOf(this.type, call.args);
    // Without a cause of its own, or an action that calls itself would keep every earlier run.
    run.cause = { mutation, state, cause: undefined };
    this.#journal.begin(run);
    this.#engine.committer.announce(mutation, state);
    const start = (): void =>
      run.start(() => {
        this.#hope(run, call);
        return this.body.call(this.owner, this.#handleFor(run), ...call.args);
      });
    if (this.#zone) this.#zone.runOutsideAngular(start);
    else start();
  }

  #hope(run: Run, call: Call): void {
    const { options } = this;
    if (call.hoped || !options.optimistic) return;
    call.hoped = true;
    this.#handleFor(run).optimistic(() => options.optimistic!(...call.args));
  }

  #handleFor(run: Run): ReceivingRun {
    const culprit = `"${this.type}"`;
    const { queue } = this.#engine.committer;
    const onBehalf = (work: () => void): void => {
      if (run.ended) return;
      const outer = queue.attribute(run.cause ?? queue.cause);
      try {
        // Listeners expect to run inside Angular's zone.
        if (this.#zone) this.#zone.run(work);
        else work();
      } finally {
        queue.attribute(outer);
      }
    };
    return {
      abortSignal: run.abortSignal,
      // `Run.call` does at run time what `CallValue` describes.
      call: (source) => run.call(source) as Promise<never>,
      optimistic: (change) => onBehalf(() => this.#journal.optimistic(run, change, culprit)),
      receive: (change) => onBehalf(() => this.#journal.receive(change, culprit, run)),
    };
  }

  /** The result that users see. If `mapError` throws, the error stays as it was. */
  #finalise(outcome: Result): Result {
    let result = outcome;
    if (outcome.status === 'error' && this.options.mapError) {
      this.#engine.committer.guard(() => {
        result = { status: 'error', error: this.options.mapError!(outcome.error) };
      });
    }
    return markResult(result, this.type);
  }

  #conclude(run: Run, { args }: Call, result: Result): void {
    const { options } = this;
    const { committer } = this.#engine;
    const { status } = result;
    const outer = committer.queue.attribute(run.cause ?? committer.queue.cause);
    committer.guard(() => this.#journal.settle(run, status === 'success'));

    const payload =
      status === 'success' ? result.value : status === 'error' ? result.error : undefined;
    // A call that ended while it waited in the queue was never announced.
    if (run.cause) committer.announce({ type: `${this.type} ${status}`, payload }, run.cause.state);
    if (status === 'success') committer.guard(() => options.onSuccess?.(payload));
    if (status === 'error') committer.guard(() => options.onError?.(payload));
    committer.guard(() => options.onSettled?.(result, args));
    committer.queue.attribute(outer);
  }
}
