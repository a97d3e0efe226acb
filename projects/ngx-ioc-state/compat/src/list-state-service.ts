import { current, Mutation, ɵchildOf } from 'ngx-ioc-state';
import { Observable } from 'rxjs';
import { deepCopy } from './deep-copy';
import { IocService } from './ioc-service';
import { Step, STEPS } from './list-steps';

type Id = string | number;

/**
 * A row of a {@link ListStateService}.
 *
 * @example
 * interface User extends IDetectable { name: string; }
 */
export interface IDetectable {
  id: Id;
}

/**
 * How a request stands. Each step but a failure sets `error_msg` to `null`.
 *
 * @example
 * const idle: ILoadableState = { loading: false, loaded: false, error_msg: '' };
 */
export interface ILoadableState {
  loading: boolean;
  loaded: boolean;
  error_msg: string;
}

/**
 * The state of a {@link ListStateService}.
 *
 * @example
 * interface UsersState extends IListState<User> { page: number; }
 */
export interface IListState<Row> extends ILoadableState {
  data: Row[];
}

/**
 * A list with a mutation for the start, success and failure of each request. A static field of the
 * subclass gives each its type. New code is better served by `collection` and `action`.
 *
 * @example
 * export class Users extends ListStateService<IListState<User>, User> {
 *   static loadMutation = '[users] load';
 *   constructor() { super('users', { data: [], loading: false, loaded: false, error_msg: '' }); }
 *   @OnMutation('[users] load') fetch() { api.list().subscribe((rows) => this.loadSuccess(rows)); }
 * }
 */
export class ListStateService<
  S extends IListState<Row>,
  Row extends IDetectable,
> extends IocService<S> {
  readonly loading$: Observable<boolean> = this.listen('loading');
  readonly loaded$: Observable<boolean> = this.listen('loaded');
  readonly data$: Observable<Row[]> = this.listen('data');
  readonly error$: Observable<string> = this.listen('error_msg');
  readonly #mutations = new Map(
    Object.entries(STEPS).map(([name, step]) => [name, this.#declare(name, step)]),
  );

  get Loading(): boolean {
    return this.state().loading;
  }

  get Loaded(): boolean {
    return this.state().loaded;
  }

  /** A copy of the rows, which may be edited. */
  get Data(): Row[] {
    return deepCopy(this.state().data);
  }

  get Error(): string {
    return this.state().error_msg;
  }

  // `_draft` is there for overrides in the classic form, which hand theirs on.

  /** Empties the list, and marks it as loading. */
  load(_draft?: S): void {
    this.#commit('load');
  }

  /** Replaces all rows. */
  loadSuccess(rows: Row[], _draft?: S): void {
    this.#commit('loadSuccess', rows);
  }

  /** Empties the list, and records the error. */
  loadFail(error: string, _draft?: S): void {
    this.#commit('loadFail', error);
  }

  /** Empties the list, and marks it as loading. */
  create(rows: Row[], _draft?: S): void {
    this.#commit('create', rows);
  }

  /** Puts each row in the place of the one with its id, or appends it. */
  createSuccess(rows: Row[], _draft?: S): void {
    this.#commit('createSuccess', rows);
  }

  createFail(error: string, _draft?: S): void {
    this.#commit('createFail', error);
  }

  update(changes: unknown[], _draft?: S): void {
    this.#commit('update', changes);
  }

  /** Puts each row in the place of the one with its id, if there is one. */
  updateSuccess(rows: Row[], _draft?: S): void {
    this.#commit('updateSuccess', rows);
  }

  updateFail(error: string, _draft?: S): void {
    this.#commit('updateFail', error);
  }

  delete(ids: Id[], _draft?: S): void {
    this.#commit('delete', ids);
  }

  deleteSuccess(ids: Id[], _draft?: S): void {
    this.#commit('deleteSuccess', ids);
  }

  deleteFail(error: string, _draft?: S): void {
    this.#commit('deleteFail', error);
  }

  #commit(name: keyof typeof STEPS, ...args: unknown[]): void {
    this.#mutations.get(name)!.apply(this, args);
  }

  /** Decorates a step for this instance, since only its class knows the type. */
  #declare(name: string, step: Step): (...args: unknown[]) => void {
    const type = ɵchildOf(this.constructor, `${name}Mutation`);
    const value = (payload: never): void => {
      // The rows are copied because callers go on editing theirs, and state is frozen.
      Object.assign(this.draft, step(current(this.draft.data), deepCopy(payload)));
    };
    // A decorator gives back the new descriptor, which its public type leaves out.
    const decorate = Mutation({ type: type as string | undefined });
    return (decorate(this, name, { value }) as unknown as PropertyDescriptor).value;
  }
}
