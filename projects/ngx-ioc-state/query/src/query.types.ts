// Checked by the compiler. Nothing here runs.
import { HttpClient, HttpErrorResponse } from '@angular/common/http';
import { inject, Resource, ResourceSnapshot, signal } from '@angular/core';
import { expectTypeOf } from 'expect-type';
import { action, ActionResult, call, IocService } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { stateful } from 'ngx-ioc-state/plain';
import { pagedQuery, query } from 'ngx-ioc-state/query';

interface Summary {
  slug: string;
  title: string;
}
interface Article extends Summary {
  body?: string;
}
interface Page {
  readonly articles: readonly Summary[];
  pinned: Article | null;
  next: string | null;
}

class Articles extends IocService<{ rows: Article[]; users: { id: number }[] }> {
  private readonly http = inject(HttpClient);
  readonly rows = collection(this, 'rows', { id: (article) => article.slug });
  readonly users = collection(this, 'users');

  readonly tags = query(this, 'tags', () => this.http.get<string[]>('/tags'));
  readonly one = query(this, 'one', (_run, slug: string) => this.http.get<Article>(slug), {
    into: this.rows,
    mapError: (error) => (error as HttpErrorResponse).status,
  });
  readonly maybe = query(this, 'maybe', () => this.http.get<Article | null>(''), {
    into: this.rows,
    mapError: (cause) => new RangeError('', { cause }),
  });
  readonly list = query(this, 'list', async (run) => run.call(this.http.get<Summary[]>('')), {
    into: this.rows,
    receive: (rows) => this.rows.upsert(rows),
  });
  readonly page = query(this, 'page', (_run, tag: string, n: number) => this.get(tag + n), {
    into: { articles: this.rows, pinned: this.rows },
    receive: (page, tag, n) =>
      expectTypeOf([page, tag, n] as const).toEqualTypeOf<readonly [Page, string, number]>(),
  });
  readonly title = query(this, 'title', function* (this: Articles, _run, slug: string) {
    return (yield* call(this.one(slug))).title;
  });
  readonly feed = pagedQuery(
    this,
    'feed',
    (_run, cursor: string | undefined, tag: string) => this.get(tag + cursor),
    {
      first: undefined,
      next: (page, cursor) => (expectTypeOf(cursor).toEqualTypeOf<string | undefined>(), page.next),
      into: { articles: this.rows },
      mapError: String,
    },
  );
  readonly add = action(this, 'add', (_run, article: Article) => this.http.post('', article), {
    optimistic: (article) => this.page.update((draft) => void draft.articles.unshift(article)),
    onSuccess: () => this.page.invalidate(),
  });

  get(url: string) {
    return this.http.get<Page>(url);
  }

  refused() {
    const { http, rows, users } = this;
    // @ts-expect-error -- the rows are of another kind
    query(this, 'a', () => http.get<Article[]>(''), { into: users });
    // @ts-expect-error -- the rows lack a field that the collection's have
    query(this, 'b', () => http.get<{ slug: string }[]>(''), { into: rows });
    // @ts-expect-error -- the answer has no such key
    query(this, 'c', () => this.get(''), { into: { items: rows } });
    // @ts-expect-error -- that key holds no rows
    query(this, 'd', () => this.get(''), { into: { next: rows } });
    // @ts-expect-error -- the answer is no row
    query(this, 'e', () => this.get(''), { into: rows });
    // @ts-expect-error -- a read makes no optimistic change
    query(this, 'f', (run) => run.optimistic(() => undefined));
    // @ts-expect-error -- the first cursor is of another type
    pagedQuery(this, 'g', (_run, n: number) => this.get(`${n}`), { first: '', next: () => null });
    // @ts-expect-error -- so is the next
    pagedQuery(this, 'h', (_run, n: number) => this.get(`${n}`), { first: 0, next: (p) => p.next });
  }
}

export class Plain {
  list: Article[] = [];
  readonly state = stateful(this, 'plain');
  readonly rows = collection(this, 'list', { id: (article) => article.slug });
  readonly all = query(this, 'all', () => inject(HttpClient).get<Article[]>(''), {
    into: this.rows,
  });
}

declare const articles: Articles;
const { tags, one, maybe, list, page, title, feed } = articles;

expectTypeOf(one('a')).toEqualTypeOf<Promise<ActionResult<Article, number>>>();
expectTypeOf(title.get('a')).toEqualTypeOf<string | undefined>();
expectTypeOf(list.get()).toEqualTypeOf<Summary[] | undefined>();
expectTypeOf(maybe.get()).toEqualTypeOf<Article | null | undefined>();
expectTypeOf(feed.get('tag')).toEqualTypeOf<Page[] | undefined>();
// @ts-expect-error -- the cursor is no argument
feed('cursor', 'tag');

page.invalidate();
page.invalidate('tag');
page.invalidate('tag', 1);
// @ts-expect-error -- leading arguments begin with the first
page.invalidate(1);
page.update((_draft, args) => expectTypeOf(args).toEqualTypeOf<[tag: string, n: number]>());
feed.update((draft) => void draft.articles.pop());

const slug = signal<string | null>(null);
const article = one.resource(() => (slug() ? [slug()!] : undefined), { keepPrevious: true });
tags.resource();
tags.resource(undefined, { refreshMs: 1 });
tags.resource(() => (slug() ? [] : undefined));
// @ts-expect-error -- it takes arguments
one.resource();
// @ts-expect-error -- one is missing
page.resource(() => ['tag']);

export const asResource: Resource<Article | undefined> = article;
export const snapshot: ResourceSnapshot<Article | undefined> = article.snapshot();
expectTypeOf(article.error()!.cause).toEqualTypeOf<number>();
expectTypeOf(maybe.resource().error()).toEqualTypeOf<RangeError | undefined>();
expectTypeOf(tags.resource().error()).toEqualTypeOf<Error | undefined>();
if (article.hasValue()) expectTypeOf(article.value()).toEqualTypeOf<Article>();
else expectTypeOf(article.value()).toEqualTypeOf<Article | undefined>();

const pages = feed.resource(() => ['tag']);
export const pagesAsResource: Resource<Page[] | undefined> = pages;
expectTypeOf(pages.loadMore()).toEqualTypeOf<Promise<ActionResult<Page[], string>>>();
if (pages.hasValue())
  expectTypeOf([pages.value(), pages.hasMore()] as const).toEqualTypeOf<
    readonly [Page[], boolean]
  >();
