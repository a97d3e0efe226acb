import { computed } from '@angular/core';
import { IocService, receive, stateOf } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { undoable } from 'ngx-ioc-state/history';
import { query } from 'ngx-ioc-state/query';
import { of } from 'rxjs';
import { box, create, inContext, inScope, setUp, thrownBy } from '../../test/kit';
import {
  createBlog,
  Limits,
  pass,
  Post,
  reading,
  saving,
  settle,
  useFakeTimers,
} from '../../test/blog';

let app: ReturnType<typeof setUp>;
useFakeTimers();
beforeEach(() => (app = setUp()));
afterEach(() => expect(app.errors).toEqual([]));

const rows = (...ids: number[]): Post[] => ids.map((id) => ({ id }));

/** A blog whose list `a` is being read, and has these rows. */
async function showing(posts: Post[], limits?: Limits) {
  const blog = createBlog(limits);
  const reader = reading(() => blog.list.resource(() => ['a']));
  await blog.wire.calls.pop()!.answer(posts);
  return Object.assign(blog, { reader });
}

describe('rows', () => {
  it('are one row in every entry, in the order of each answer, with the fields of all', async () => {
    const { reader, one, page, posts, wire } = await showing([{ id: 2, title: 'Two' }, { id: 1 }]);
    void one(2);
    await wire.last.answer({ id: 2, body: 'Text' });
    void page('a', 1);
    await wire.last.answer({ posts: rows(1, 2), total: 2 });
    posts.update(2, { likes: 1 });

    const two = posts.get(2);
    expect(two).toEqual({ id: 2, title: 'Two', body: 'Text', likes: 1 });
    expect(one.get(2)).toBe(two);
    expect(reader.value()).toEqual([two, { id: 1 }]);
    expect(page.get('a', 1)).toEqual({ posts: [{ id: 1 }, two], total: 2 });
  });

  it('wake only their own readers when an answer changes one', async () => {
    const answer = (title: string) => [
      { id: 1, tags: ['a'] },
      { id: 2, tags: ['b'], title },
    ];
    const { reader, posts, wire } = await showing(answer('old'));
    const read = jest.fn(() => posts.get(1));
    const first = computed(read);
    const { tags } = posts.get(2)!;
    first();
    reader.reload();
    await wire.last.answer(answer('new'));
    first();
    expect(read).toHaveBeenCalledTimes(1);
    expect(reader.value()).toEqual(answer('new'));
    expect(posts.get(2)!.tags).toBe(tags);
  });

  it.each([2, 3000])('wake a list of %i for its own rows, and for no others', async (length) => {
    const { reader, posts } = await showing(rows(...Array(length).keys()));
    const before = reader.value();
    posts.add({ id: -1 });
    expect(reader.value()).toBe(before);
    posts.update(1, { likes: 1 });
    posts.remove(0);
    expect([reader.value()![0], reader.value()!.length]).toEqual([{ id: 1, likes: 1 }, length - 1]);
  });

  it('are left out when removed, and return with a rollback', async () => {
    const { reader, one, posts, wire } = await showing(rows(1, 2, 3));
    const single = reading(() => one.resource(() => [2]));
    await wire.last.answer({ id: 2 });
    const save = saving(() => posts.remove(2));
    expect(reader.value()).toEqual(rows(1, 3));
    expect(single.snapshot()).toEqual({ status: 'resolved', value: undefined });
    await save.fail();
    expect([reader.value(), single.value()]).toEqual([rows(1, 2, 3), { id: 2 }]);

    posts.remove(2);
    void one(2);
    expect(wire.calls).toHaveLength(2);
  });

  it('are followed when their id changes, and back, and shown once', async () => {
    const { reader, posts, wire } = await showing(rows(1, 2));
    const save = saving(() => posts.update(1, { id: 7 }));
    expect(reader.value()).toEqual(rows(7, 2));
    reader.reload();
    await wire.last.answer(rows(1, 2, 7));
    expect(reader.value()).toEqual(rows(7, 2));
    await save.fail();
    expect(reader.value()).toEqual(rows(1, 2, 7));
  });

  it('are followed when a draft changes nothing but the id, and back', async () => {
    const both = (a: number, b: number) => [a, b].map((id) => ({ id, title: 'Same' }));
    const blog = await showing(both(1, 2));
    const save = saving(() => stateOf(blog).mutate((draft) => void (draft.posts[0].id = 7)));
    expect(blog.reader.value()).toEqual(both(7, 2));
    await save.fail();
    expect(blog.reader.value()).toEqual(both(1, 2));

    stateOf(blog).mutate((draft) => void draft.posts.reverse());
    expect(blog.reader.value()).toEqual(both(1, 2));
    blog.posts.set(both(3, 4));
    expect(blog.reader.value()).toEqual([]);
  });

  it("never go back to an older request's version", async () => {
    const { list, one, posts, wire } = createBlog();
    void list('a');
    void one(1);
    await wire.calls[1].answer({ id: 1, title: 'new' });
    await wire.calls[0].answer([{ id: 1, title: 'old', likes: 1 }, { id: 2 }]);
    expect(posts.all()).toEqual([{ id: 1, title: 'new', likes: 1 }, { id: 2 }]);
    expect(list.get('a')).toEqual(posts.all());
  });

  it('stay as a push left them when an older request answers', async () => {
    const blog = await showing(rows(1, 2));
    blog.reader.reload();
    receive(blog, () => blog.posts.remove(1));
    await blog.wire.last.answer(rows(1, 2));
    expect(blog.reader.snapshot()).toEqual({ status: 'resolved', value: rows(2) });
  });

  it('may be null, and may go to several collections of any service', async () => {
    const users = box('users', { all: [] as { name: string }[] });
    const { posts } = createBlog();
    const authors = inContext(() => collection(users, 'all', { id: (user) => user.name }));
    const answer = { post: { id: 1 }, pinned: null as Post | null, authors: [{ name: 'ann' }] };
    const load = inContext(() =>
      query(users, 'load', () => of(answer), { into: { post: posts, pinned: posts, authors } }),
    );
    expect(await load()).toEqual({ status: 'success', value: answer });
    expect([posts.all(), authors.all()]).toEqual([rows(1), answer.authors]);
  });

  it('cannot be reordered in place by a reader', async () => {
    const { reader } = await showing(rows(1, 2));
    expect(() => reader.value()!.reverse()).toThrow(TypeError);
  });
});

describe('a bad answer', () => {
  it.each([
    [{ posts: [{ id: 1, title: 'new' }, { title: 'x' }] }, 'a row with no id under "posts"'],
    [{ posts: [{ id: 1, title: 'new' }, null] }, 'a row with no id under "posts"'],
    [{ posts: [{ id: 1, title: 'new' }, { id: 1 }] }, 'the repeated id 1 under "posts"'],
    [{ posts: [Object.assign(new Date(), { id: 1 })] }, 'a row that is not a plain object'],
    [{ items: [] }, 'no "posts"'],
    ['<html>', 'no "posts"'],
  ])('%j puts its entry in error, and changes no row', async (answer, message) => {
    const { page, posts, wire, reader: other } = await showing(rows(1));
    const reader = reading(() => page.resource(() => ['a', 1]));
    await wire.last.answer(answer);

    expect(reader.error()).toMatchObject({ code: 'BAD_ANSWER' });
    expect(reader.error()!.message).toContain(`"blog.page" got ${message}`);
    expect([posts.all(), other.status()]).toEqual([rows(1), 'resolved']);
    expect(app.errors.splice(0)).toEqual([reader.error()]);
  });
});

describe('update', () => {
  it("changes each entry's rows, order and fields, and is rolled back", async () => {
    const { page, posts, wire } = createBlog();
    for (const tag of ['a', 'b']) {
      void page(tag, 1);
      await wire.last.answer({ posts: rows(1, 2), total: 2 });
    }
    const untouched = page.get('b', 1);
    const save = saving(() =>
      page.update((draft, [tag]) => {
        if (tag !== 'a') return;
        draft.posts.reverse().push({ id: 3 }, { id: 1 });
        draft.total!++;
      }),
    );
    expect(page.get('a', 1)).toEqual({ posts: rows(2, 1, 3), total: 3 });
    expect(page.get('b', 1)).toBe(untouched);
    expect(posts.all()).toEqual(rows(1, 2, 3));
    expect(app.types().at(-1)).toBe('blog.page.update');

    await save.fail();
    expect([page.get('a', 1), posts.all()]).toEqual([untouched, rows(1, 2)]);
  });

  it('edits a value that has no rows', async () => {
    const { any, wire } = createBlog();
    void any();
    await wire.last.answer({ deep: { n: 1 } });
    any.update((draft) => void draft.deep.n++);
    expect(any.get()).toEqual({ deep: { n: 2 } });
  });

  it('throws at a write to a row, names the collection, and changes nothing', async () => {
    const { list, reader } = await showing([{ id: 1, tags: [] }, { id: 2 }]);
    const writes: ((draft: Post[]) => unknown)[] = [
      (draft) => (draft.reverse()[0].title = 'x'),
      (draft) => (draft[0].id = 9),
      (draft) => draft[0].tags!.push('x'),
    ];
    for (const write of writes) {
      const error = thrownBy(() => list.update((draft) => void write(draft)));
      expect(error.message).toMatch(/^ROW_IN_UPDATE.*"blog\.posts"/);
    }
    expect(reader.value()).toEqual([{ id: 1, tags: [] }, { id: 2 }]);
  });

  it('stays on top of an answer, whose version of the row is the one shown', async () => {
    const { list, reader, wire } = await showing(rows(1));
    saving(() => list.update((draft) => void draft.unshift({ id: 2, title: 'mine' })));
    reader.reload();
    await wire.last.answer(rows(1, 3));
    expect(reader.value()).toEqual([{ id: 2, title: 'mine' }, ...rows(1, 3)]);
    reader.reload();
    await wire.last.answer([{ id: 1 }, { id: 2, title: 'theirs' }]);
    expect(reader.value()).toEqual([{ id: 2, title: 'theirs' }, { id: 1 }]);
  });

  it('keeps the place of a row whose removal is rolled back', async () => {
    const { list, posts, reader } = await showing(rows(1, 2));
    const save = saving(() => posts.remove(1));
    list.update((draft) => void draft.push({ id: 3 }));
    await save.fail();
    expect(reader.value()).toEqual(rows(1, 2, 3));
  });

  it('lets a new row take the id that its save gives it', async () => {
    const { list, posts, reader } = await showing(rows(1));
    const save = saving(() => list.update((draft) => void draft.unshift({ id: -1 })));
    await save.succeed(() => posts.update(-1, { id: 2 }));
    expect([reader.value(), posts.all()]).toEqual([rows(2, 1), rows(1, 2)]);
  });
});

describe('a new row that a list brings before its save has answered', () => {
  it('is shown once when the save gives it its id', async () => {
    const { list, posts, reader, wire } = await showing(rows(1));
    const other = saving(() => posts.update(1, { likes: 1 }));
    const save = saving(() => list.update((draft) => void draft.unshift({ id: -1 })));
    reader.reload();
    await wire.last.answer(rows(2, 1));
    await save.succeed(() => posts.update(-1, { id: 2, title: 'saved' }));
    await other.fail();
    expect(reader.value()).toEqual([{ id: 2, title: 'saved' }, { id: 1 }]);
    expect(posts.all()).toHaveLength(2);
  });

  it("does not let the app's own edit take another row's id", async () => {
    const { posts, reader } = await showing(rows(1, 2));
    expect(thrownBy(() => posts.update(1, { id: 2 })).code).toBe('DUPLICATE_ID');
    expect(reader.value()).toEqual(rows(1, 2));
  });
});

describe('an answer that a change overlapped', () => {
  it('shows the change, and reloads when that has ended', async () => {
    const { reader, posts, wire } = await showing([{ id: 1, likes: 0 }]);
    const save = saving(() => posts.update(1, (post) => void post.likes!++));
    reader.reload();
    await wire.last.answer([{ id: 1, likes: 1 }]);
    await pass(5000);
    expect([reader.value(), wire.calls.length]).toEqual([[{ id: 1, likes: 2 }], 1]);

    await save.succeed();
    await wire.last.answer([{ id: 1, likes: 1 }]);
    await pass(5000);
    expect([reader.value(), wire.calls.length]).toEqual([[{ id: 1, likes: 1 }], 2]);
  });

  it('reloads at once, and from then on at most once a second', async () => {
    const { reader, posts, wire } = await showing(rows(1));
    reader.reload();
    posts.update(1, { likes: 1 });
    await wire.last.answer(rows(1));
    expect(wire.calls).toHaveLength(2);
    posts.update(1, { likes: 2 });
    await wire.last.answer(rows(1));
    await pass(999);
    expect(wire.calls).toHaveLength(2);
    await pass(1);
    expect(wire.calls).toHaveLength(3);
  });

  it('is only marked stale if nobody reads it', async () => {
    const { list, wire } = createBlog();
    void list('a');
    const save = saving(() => list.update((draft) => void draft.push({ id: 2 })));
    await wire.last.answer(rows(1));
    await save.succeed();
    expect([list.get('a'), wire.calls.length]).toEqual([rows(1, 2), 1]);
    void list('a');
    expect(wire.calls).toHaveLength(2);
  });

  it('counts a change that reached a row which had not been loaded', async () => {
    const { list, posts, wire } = createBlog();
    const reader = reading(() => list.resource(() => ['a']));
    await saving(() => posts.update(() => true, { likes: 1 })).succeed();
    await wire.last.answer([{ id: 1, likes: 0 }]);
    expect(reader.snapshot()).toEqual({ status: 'reloading', value: [{ id: 1, likes: 1 }] });
  });

  it('is fresh if the change was to other rows, or ended before the request', async () => {
    const { reader, posts, wire } = await showing(rows(1));
    await saving(() => posts.update(1, { likes: 1 })).succeed();
    reader.reload();
    posts.add({ id: 8 });
    const save = saving(() => posts.update(8, { likes: 1 }));
    await wire.last.answer(rows(1));
    await save.succeed();
    expect(wire.calls).toHaveLength(1);
  });
});

describe('a row that only queries wrote', () => {
  it('leaves with the last entry that holds it', async () => {
    const { reader, one, posts, wire } = await showing(rows(1, 2, 3), { keepMs: 1000 });
    const single = reading(() => one.resource(() => [2]));
    await wire.last.answer({ id: 2 });
    reader.reload();
    await wire.last.answer(rows(1));
    expect(posts.all()).toEqual(rows(1, 2));
    reader.leave();
    await pass(1000);
    expect(posts.all()).toEqual(rows(2));
    single.leave();
    await pass(1000);
    expect(posts.all()).toEqual([]);
  });

  it('stays once the app has written it, even with what it held', async () => {
    const blog = await showing(rows(1, 2, 3, 4, 5, 6), { keepMs: 0 });
    const { posts } = blog;
    posts.update(1, { likes: 1 });
    posts.upsert({ id: 2 });
    stateOf(blog).mutate((draft) => void (draft.posts[2].likes = 1));
    await saving(() => posts.update(4, { likes: 1 })).succeed();
    await saving(() => posts.update(5, { likes: 1 })).fail();
    posts.add({ id: 7 });
    blog.reader.reload();
    await blog.wire.last.answer(rows(1, 2, 3, 4, 5, 6, 7));
    blog.reader.leave();
    await pass(0);
    expect(posts.ids()).toEqual([1, 2, 3, 4, 7]);
  });

  it("stays if another query's `receive` has set it", async () => {
    const blog = await showing(rows(1, 2), { keepMs: 0 });
    const options = { receive: (all: Post[]) => blog.posts.upsert(all) };
    await inContext(() => query(blog, 'board', () => of(rows(1)), options))();
    blog.reader.leave();
    await pass(0);
    expect(blog.posts.all()).toEqual(rows(1));
  });

  it('waits for a pending update that took it out of its entry', async () => {
    const { list, one, reader, wire } = await showing(rows(1, 2), { keepMs: 0 });
    const save = saving(() => list.update((draft) => void draft.pop()));
    void one(3);
    await wire.last.answer({ id: 3 });
    await pass(0);
    await save.fail();
    expect(reader.value()).toEqual(rows(1, 2));
  });

  it('is there for an older request that brings it too', async () => {
    const { list, one, wire, posts } = createBlog({ keepMs: 0 });
    const reader = reading(() => list.resource(() => ['a']));
    for (const id of [1, 2]) {
      void one(id);
      await wire.last.answer({ id });
    }
    await pass(0);
    await wire.calls[0].answer(rows(1));
    expect([reader.value(), posts.all()]).toEqual([rows(1), rows(1)]);
  });

  it("leaves another service's collection when its query ends", async () => {
    const blog = createBlog();
    const { value: load, destroy } = inScope(() =>
      query(blog, 'extra', () => of(rows(1)), { into: blog.posts }),
    );
    await load();
    destroy();
    expect(blog.posts.all()).toEqual([]);
  });
});

describe('beside undo', () => {
  it('warns of an undoable `into`, and leaves entries out of the history', async () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    class Editor extends IocService<{ posts: Post[]; other: Post[] }> {
      readonly posts = collection(this, 'posts');
      readonly other = collection(this, 'other');
      readonly a = query(this, 'a', () => of(rows(1)), { into: this.posts });
      readonly b = query(this, 'b', () => of(rows(1)), { into: this.other });
      readonly history = undoable(this, { keys: ['posts'] });
      constructor() {
        super('editor', { posts: [], other: [] });
      }
    }
    const editor = create(Editor);
    editor.posts.add({ id: 5 });
    await editor.b();
    editor.history.undo();
    await settle();

    expect([editor.posts.all(), editor.b.get()]).toEqual([[], rows(1)]);
    expect(warn.mock.calls).toEqual([
      [expect.stringContaining('"editor.posts", which is undoable')],
    ]);
  });
});
