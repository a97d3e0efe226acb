import { TestBed } from '@angular/core/testing';
import { action, IocService } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { pagedQuery, query, QueryOptions, QueryRun } from 'ngx-ioc-state/query';
import { deferred, flush, inContext, inScope } from './kit';

export interface Post {
  id: number;
  title?: string;
  body?: string;
  likes?: number;
  tags?: string[];
}

export interface Page {
  posts: Post[];
  next?: number | null;
  total?: number;
}

export interface Call {
  readonly args: unknown[];
  readonly signal: AbortSignal;
  answer(value: unknown): Promise<void>;
  fail(error: unknown): Promise<void>;
}

/** A server whose every answer the test gives. */
export class Wire {
  readonly calls: Call[] = [];

  get last() {
    return this.calls.at(-1)!;
  }

  get args() {
    return this.calls.map(({ args }) => args);
  }

  ask<T>(run: QueryRun, ...args: unknown[]): Promise<T> {
    const { promise, resolve, reject } = deferred<unknown>();
    this.calls.push({
      args,
      signal: run.abortSignal,
      answer: (value) => (resolve(value), settle()),
      fail: (error) => (reject(error), settle()),
    });
    return run.call(promise) as Promise<T>;
  }
}

export type Limits = Pick<QueryOptions<[], never>, 'staleMs' | 'keepMs' | 'retries'>;

export function blogWith(limits: Limits = {}) {
  return class Blog extends IocService<{ posts: Post[] }> {
    readonly wire = new Wire();
    readonly posts = collection(this, 'posts');
    readonly list = query(
      this,
      'blog.list',
      (run, tag: string) => this.wire.ask<Post[]>(run, tag),
      {
        into: this.posts,
        ...limits,
      },
    );
    readonly one = query(this, 'blog.one', (run, id: number) => this.wire.ask<Post>(run, id), {
      into: this.posts,
      ...limits,
    });
    readonly page = query(
      this,
      'blog.page',
      (run, tag: string, n: number) => this.wire.ask<Page>(run, tag, n),
      { into: { posts: this.posts }, ...limits },
    );
    readonly feed = pagedQuery(
      this,
      'blog.feed',
      (run, cursor: number, tag: string) => this.wire.ask<Page>(run, cursor, tag),
      { first: 0, next: (page) => page.next, into: { posts: this.posts }, ...limits },
    );
    readonly any = query(
      this,
      'blog.any',
      (run, ...args: unknown[]) => this.wire.ask<any>(run, ...args),
      limits,
    );

    constructor() {
      super('blog', { posts: [] });
    }
  };
}

export function createBlog(limits?: Limits) {
  return inContext(() => new (blogWith(limits))());
}

/** Runs promises and effects. */
export async function settle() {
  await flush();
  TestBed.tick();
  await flush();
}

/** Makes a resource that `leave` ends, and runs its effect. */
export function reading<R extends object>(make: () => R) {
  const { value, destroy } = inScope(make);
  TestBed.tick();
  return Object.assign(value, { leave: destroy });
}

/** Starts a save with an optimistic change, which the test ends. */
export function saving(change: () => void) {
  const response = deferred<(() => void) | void>();
  const save = inContext(() =>
    action(
      {},
      'save',
      async (run) => {
        const received = await run.call(response.promise);
        if (received) run.receive(received);
      },
      { optimistic: change },
    ),
  );
  void save();
  return {
    succeed: (received?: () => void) => (response.resolve(received), settle()),
    fail: () => (response.reject('refused'), settle()),
  };
}

export async function pass(ms: number) {
  await jest.advanceTimersByTimeAsync(ms);
  await settle();
}

export function setVisibility(state: DocumentVisibilityState) {
  Object.defineProperty(document, 'visibilityState', { value: state, configurable: true });
  document.dispatchEvent(new Event('visibilitychange'));
}

/** Fake timers for every test of a file. */
export function useFakeTimers() {
  beforeEach(() => jest.useFakeTimers({ doNotFake: ['queueMicrotask', 'nextTick'] }));
  afterEach(() => {
    TestBed.resetTestingModule();
    jest.useRealTimers();
    jest.restoreAllMocks();
    setVisibility('visible');
  });
}
