import { Signal } from '@angular/core';
import { InjectorOption } from '../store/injector';
import { ActionResult } from '../store/outcome';
import { CallSource, CallValue } from './call';

/**
 * One run of an action: the first parameter of its body.
 *
 * @example
 * const body = (run: ActionRun, id: string) => fetch(`/api/${id}`, { signal: run.abortSignal });
 */
export interface ActionRun {
  /** Aborted when the run is cancelled or fails. */
  readonly abortSignal: AbortSignal;
  /** Waits for a source's first value. Cancelling unsubscribes it and throws at the `await`. */
  call<S extends CallSource>(source: S): Promise<CallValue<S>>;
  /** Commits the mutations in `change` now, and takes them back unless the run succeeds. */
  optimistic(change: () => void): void;
}

/**
 * The run that an action's body is given.
 *
 * @example
 * const load = async (run: ReceivingRun) => {
 *   const rows = await run.call(api.list());
 *   run.receive(() => todos.set(rows));
 * };
 */
export interface ReceivingRun extends ActionRun {
  /**
   * Commits the mutations in `change` as the server's word, beneath what the user did meanwhile.
   * `change` may run again. Once the run has ended, this does nothing.
   */
  receive(change: () => void): void;
}

/**
 * What happens to a call while an earlier one with the same key is still running.
 *
 * @example
 * const forSearch: Concurrency = 'latest';
 */
export type Concurrency = 'parallel' | 'latest' | 'queue' | 'drop';

/** Accepts any arguments, but has the compiler read `[1, 'a']` as a tuple of literals. */
type AsWritten = readonly [Literal?, ...Literal[]];
type Literal = '' | 0 | boolean | NonNullable<unknown> | null | undefined;

/**
 * The options of {@link action}.
 *
 * @example
 * const options: ActionOptions<[id: string], void> = { concurrency: 'queue', key: (id) => id };
 */
// Methods, not properties: an annotated callback is first checked before the body's types are known.
export interface ActionOptions<
  Args extends unknown[],
  Value,
  Failure = unknown,
> extends InjectorOption {
  /** The default is `'parallel'`, or `'latest'` with `auto`. */
  concurrency?: Concurrency;
  /** Calls with different keys do not affect each other. */
  key?(...args: Args): unknown;
  /** Gives the arguments to run with, or `undefined` not to. Signals read here run it again. */
  auto?: () => (Readonly<Args> & AsWritten) | undefined;
  /** Like `run.optimistic`, at the moment of the call, even if the call must wait in a queue. */
  optimistic?(...args: Args): void;
  /** What it returns is the error everywhere. Put it first, or annotate its parameter. */
  mapError?(error: unknown): Failure;
  /** Its runs do not keep the application unstable: for polling and sockets. */
  background?: boolean;
  onSuccess?(value: Value): void;
  onError?(error: NoInfer<Failure>): void;
  /** Hears how every call ended, also one that never started. */
  onSettled?(result: ActionResult<Value, NoInfer<Failure>>, args: Args): void;
}

/**
 * Async work with its status. A call's promise never rejects.
 *
 * @example
 * const load: Action<[page: number], Todo[]> = todos.load;
 */
export interface Action<Args extends unknown[], Value> {
  (...args: Args): Promise<ActionResult<Value>>;
  /** Whether any call is running or queued. */
  readonly isLoading: Signal<boolean>;
  /** The newest failure. A new call clears it. */
  readonly error: Signal<unknown>;
  /** The value of the newest call that succeeded. */
  readonly value: Signal<Value | undefined>;
  /** Cancels every running and queued call. */
  cancel(): void;
  /** Repeats the last call. With none, the result is `cancelled`. */
  retry(): Promise<ActionResult<Value>>;
}

/**
 * The status of an action's calls that have one `key`.
 *
 * @example
 * const saving: ActionKey<Todo> = todos.rename.for(todo.id);
 */
export interface ActionKey<Value, Failure = unknown> {
  readonly isLoading: Signal<boolean>;
  readonly error: Signal<Failure | undefined>;
  readonly value: Signal<Value | undefined>;
  cancel(): void;
  retry(): Promise<ActionResult<Value, Failure>>;
  reset(): void;
}

/**
 * What {@link action} returns: an {@link Action} with a typed error, and a status for each key.
 *
 * @example
 * const rename: KeyedAction<[id: string, title: string], Todo, string> = todos.rename;
 */
export interface KeyedAction<Args extends unknown[], Value, Failure = unknown> extends Action<
  Args,
  Value
> {
  (...args: Args): Promise<ActionResult<Value, Failure>>;
  readonly error: Signal<Failure | undefined>;
  retry(): Promise<ActionResult<Value, Failure>>;
  /** The calls with one `key`. It is cheap in a template, and remembers 100 keys that have ended. */
  for(key: unknown): ActionKey<Value, Failure>;
  /** Cancels every call, and forgets the value, the errors and the last arguments. */
  reset(): void;
}
