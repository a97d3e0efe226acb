import { signal } from '@angular/core';
import { pagedQuery } from 'ngx-ioc-state/query';
import { of } from 'rxjs';
import { box, inContext, setUp } from '../../test/kit';
import { createBlog, Page, pass, reading, saving, settle, useFakeTimers } from '../../test/blog';

let app: ReturnType<typeof setUp>;
useFakeTimers();
beforeEach(() => (app = setUp()));
afterEach(() => expect(app.errors).toEqual([]));

const page = (next: number | null, ...ids: number[]): Page => ({
  posts: ids.map((id) => ({ id })),
  next,
});

async function withTwoPages() {
  const blog = createBlog();
  const tag = signal('a');
  const reader = reading(() => blog.feed.resource(() => [tag()], { keepPrevious: true }));
  await blog.wire.last.answer(page(2, 1, 2));
  void reader.loadMore();
  await blog.wire.last.answer(page(4, 3, 4));
  blog.wire.calls.length = 0;
  const ids = () => reader.value()?.map(({ posts }) => posts.map(({ id }) => id));
  return Object.assign(blog, { reader, tag, ids });
}

describe('pagedQuery', () => {
  it('loads page after page until `next` ends', async () => {
    const { feed, wire } = createBlog();
    const reader = reading(() => feed.resource(() => ['a']));
    expect([reader.hasMore(), await reader.loadMore()]).toEqual([false, { status: 'cancelled' }]);
    await wire.last.answer(page(1, 1));
    const results = [reader.loadMore(), reader.loadMore()];
    expect([reader.hasMore(), reader.status()]).toEqual([true, 'reloading']);
    await wire.last.answer(page(null, 2));

    const value = [page(1, 1), page(null, 2)];
    expect(await Promise.all(results)).toEqual(Array(2).fill({ status: 'success', value }));
    expect([reader.value(), reader.hasMore()]).toEqual([value, false]);
    expect(wire.args).toEqual([
      [0, 'a'],
      [1, 'a'],
    ]);
  });

  it('reloads in order with the new cursors, and swaps the pages in together', async () => {
    const { reader, wire, ids, posts } = await withTwoPages();
    reader.reload();
    await wire.last.answer(page(7, 0, 1));
    expect([ids(), posts.get(0)]).toEqual([
      [
        [1, 2],
        [3, 4],
      ],
      undefined,
    ]);
    await wire.last.answer(page(9, 2, 3));
    expect(wire.args.map(([cursor]) => cursor)).toEqual([0, 7]);
    expect([ids(), posts.get(4)]).toEqual([
      [
        [0, 1],
        [2, 3],
      ],
      undefined,
    ]);
  });

  it('keeps every page if a reload fails halfway, and tries only that page again', async () => {
    const { reader, wire, ids } = await withTwoPages();
    reader.reload();
    await wire.last.answer(page(7, 0));
    await wire.last.fail({ status: 503 });
    await pass(1000);
    await wire.last.fail({ status: 404 });
    expect(wire.args.map(([cursor]) => cursor)).toEqual([0, 7, 7]);
    expect([reader.status(), ids()]).toEqual([
      'error',
      [
        [1, 2],
        [3, 4],
      ],
    ]);
  });

  it('shrinks when the list has', async () => {
    const { reader, wire, ids } = await withTwoPages();
    reader.reload();
    await wire.last.answer(page(null, 1));
    expect([ids(), reader.hasMore(), reader.status()]).toEqual([[[1]], false, 'resolved']);
  });

  it('shows a row once if the pages have shifted', async () => {
    const { reader, wire, ids } = await withTwoPages();
    void reader.loadMore();
    await wire.last.answer(page(null, 4, 5));
    expect(ids()).toEqual([[1, 2], [3, 4], [5]]);
  });

  it.each(['before', 'after'])('adds a page that is asked for %s a reload begins', async (when) => {
    const { feed, reader, wire, ids } = await withTwoPages();
    if (when === 'after') feed.invalidate();
    const result = reader.loadMore();
    if (when === 'before') feed.invalidate();
    for (const id of [1, 2, 3]) await wire.last.answer(page(id, id));
    expect([ids(), (await result).status]).toEqual([[[1], [2], [3]], 'success']);
  });

  it('can ask again for a page that failed', async () => {
    const { reader, wire, ids } = await withTwoPages();
    void reader.loadMore();
    await wire.last.fail('gone');
    expect([reader.status(), reader.hasMore()]).toEqual(['error', true]);
    void reader.loadMore();
    await wire.last.answer(page(null, 5));
    expect([reader.status(), ids()]).toEqual(['resolved', [[1, 2], [3, 4], [5]]]);
  });

  it('is no fresher for a further page', async () => {
    const { feed, reader, wire } = await withTwoPages();
    await pass(30_000);
    void reader.loadMore();
    await wire.last.answer(page(null, 5));
    void feed('a');
    expect(wire.last.args).toEqual([0, 'a']);
  });

  it('has no more for the previous value that it shows, and keeps the pages of that', async () => {
    const { reader, tag, wire, ids } = await withTwoPages();
    void reader.loadMore();
    tag.set('b');
    await settle();
    expect([reader.hasMore(), wire.calls[0].signal.aborted]).toEqual([false, true]);
    tag.set('a');
    expect([reader.status(), ids()]).toEqual([
      'resolved',
      [
        [1, 2],
        [3, 4],
      ],
    ]);
  });

  it('updates page by page, also over a page that arrives later', async () => {
    const { feed, reader, wire, ids } = await withTwoPages();
    const save = saving(() =>
      feed.update((draft) => {
        draft.posts = [{ id: 9 }, ...draft.posts.filter(({ id }) => id % 2 === 0)];
      }),
    );
    void reader.loadMore();
    await wire.last.answer(page(null, 5, 6));
    expect(ids()).toEqual([[9, 2], [4], [6]]);
    await save.fail();
    expect(ids()).toEqual([
      [1, 2],
      [3, 4],
      [5, 6],
    ]);
  });

  it('gives `receive` each page, and `next` the cursor, which may begin as undefined', async () => {
    const owner = box('owner', { seen: [] as string[] });
    const letters = inContext(() =>
      pagedQuery(owner, 'letters', (_run, n: number | undefined, s: string) => of(s[n ?? 0]), {
        first: undefined,
        next: (_letter, n = 0) => n + 1,
        receive: (letter, word) => owner.edit(({ seen }) => void seen.push(letter + word)),
      }),
    );
    const reader = reading(() => letters.resource(() => ['ab']));
    await settle();
    await reader.loadMore();
    expect([reader.value(), owner.state().seen]).toEqual([
      ['a', 'b'],
      ['aab', 'bab'],
    ]);
  });
});
