import { Component, computed, inject, InjectionToken, input, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { inContext, setUp, thrownBy } from '../../test/kit';
import { createBlog, pass, reading, setVisibility, settle, useFakeTimers } from '../../test/blog';

let app: ReturnType<typeof setUp>;
useFakeTimers();
beforeEach(() => (app = setUp()));
afterEach(() => expect(app.errors).toEqual([]));

describe("a query's resource", () => {
  it('is loading from its first read, and reloading while it shows a value', async () => {
    const { any, wire } = createBlog();
    const resource = inContext(() => any.resource());
    expect([resource.status(), resource.isLoading()]).toEqual(['loading', true]);
    await settle();
    await wire.last.answer(1);
    expect(resource.snapshot()).toEqual({ status: 'resolved', value: 1 });
    expect(resource.hasValue()).toBe(true);

    expect([resource.reload(), resource.reload()]).toEqual([true, false]);
    expect(resource.snapshot()).toEqual({ status: 'reloading', value: 1 });
    await wire.last.answer(2);
    expect(resource.snapshot()).toEqual({ status: 'resolved', value: 2 });
  });

  it('shows a fresh entry at once, and a stale one as reloading', async () => {
    const { any, wire } = createBlog();
    void any();
    await wire.last.answer(1);
    expect(inContext(() => any.resource()).snapshot()).toEqual({ status: 'resolved', value: 1 });
    await pass(30_000);
    expect(wire.calls).toHaveLength(1);
    expect(inContext(() => any.resource()).snapshot()).toEqual({ status: 'reloading', value: 1 });
    await settle();
    expect(wire.calls).toHaveLength(2);
  });

  it("is idle without arguments, and never shows another entry's value or error", async () => {
    const { any, wire } = createBlog();
    const id = signal(0);
    const resource = reading(() => any.resource(() => (id() ? [id()] : undefined)));
    expect([resource.status(), resource.reload(), wire.calls]).toEqual(['idle', false, []]);

    id.set(1);
    await settle();
    await wire.last.answer('one');
    id.set(2);
    expect(resource.snapshot()).toEqual({ status: 'loading', value: undefined });
    await settle();
    await wire.last.fail('gone');
    id.set(1);
    expect([resource.value(), resource.error()]).toEqual(['one', undefined]);
    id.set(0);
    expect(resource.snapshot()).toEqual({ status: 'idle', value: undefined });
  });

  it('keeps the previous value only while the new entry is loading', async () => {
    const { list, posts, wire } = createBlog({ keepMs: 1000 });
    const tag = signal('a');
    const resource = reading(() => list.resource(() => [tag()], { keepPrevious: true }));
    await wire.last.answer([{ id: 1 }]);
    tag.set('b');
    await settle();
    tag.set('c');
    await settle();
    posts.update(1, { likes: 1 });
    expect(resource.snapshot()).toEqual({ status: 'reloading', value: [{ id: 1, likes: 1 }] });
    await pass(1000);
    expect(resource.value()).toHaveLength(1);

    await wire.last.fail('gone');
    expect([resource.status(), resource.value()]).toEqual(['error', undefined]);
    resource.reload();
    expect(resource.snapshot()).toEqual({ status: 'loading', value: undefined });
  });

  it('keeps its last value on an error, which is always an Error', async () => {
    const { any, wire } = createBlog();
    const resource = reading(() => any.resource());
    await wire.last.answer(1);
    resource.reload();
    const failure = { status: 404, message: 'Not found' };
    await wire.last.fail(failure);

    expect([resource.status(), resource.value(), resource.isLoading()]).toEqual([
      'error',
      1,
      false,
    ]);
    expect(resource.error()).toEqual(new Error('Not found', { cause: failure }));
    expect(resource.snapshot()).toEqual({ status: 'error', error: resource.error() });
    resource.reload();
    expect(resource.error()).toBeUndefined();
  });

  it('does not ask again when its function gives equal arguments', async () => {
    const { any, wire } = createBlog({ staleMs: 0 });
    const filter = signal({ tag: 'a' });
    reading(() => any.resource(() => [filter()]));
    await wire.last.answer(1);
    filter.set({ tag: 'a' });
    await settle();
    expect(wire.calls).toHaveLength(1);
  });

  it('wakes no reader of its value for an equal answer', async () => {
    const { page, wire } = createBlog();
    const resource = reading(() => page.resource(() => ['a', 1]));
    const answer = () => ({ posts: [{ id: 1, tags: ['a'] }], total: 1 });
    await wire.last.answer(answer());
    const read = jest.fn(() => resource.value());
    const value = computed(read);
    value();
    resource.reload();
    await wire.last.answer(answer());
    value();
    expect(read).toHaveBeenCalledTimes(1);
  });

  it('aborts the request when the last reader leaves, unless a call awaits it', async () => {
    const { any, wire } = createBlog();
    const readers = [reading(() => any.resource()), reading(() => any.resource())];
    readers[0].leave();
    expect(wire.last.signal.aborted).toBe(false);
    readers[1].leave();
    expect(wire.last.signal.aborted).toBe(true);
    expect(readers[1].status()).toBe('idle');

    const reader = reading(() => any.resource());
    const result = any();
    reader.leave();
    await wire.last.answer(1);
    expect(await result).toEqual({ status: 'success', value: 1 });
  });

  it.each([
    ['the page becomes visible', () => setVisibility('visible')],
    ['the network returns', () => window.dispatchEvent(new Event('online'))],
  ])('reloads a stale entry when %s', async (_, happen) => {
    const { any, wire } = createBlog();
    reading(() => any.resource(() => ['read']));
    void any('unread');
    for (const call of wire.calls.splice(0)) await call.answer(1);
    happen();
    expect(wire.args).toEqual([]);
    await pass(30_000);
    setVisibility('hidden');
    expect(wire.args).toEqual([]);
    happen();
    expect(wire.args).toEqual([['read']]);
  });

  it('polls while the page is visible, once for all readers, until it ends', async () => {
    const { any, wire } = createBlog();
    const poll = () => reading(() => any.resource(undefined, { refreshMs: 1000 }));
    const first = poll();
    await wire.last.answer(0);
    await pass(500);
    const second = poll();
    for (let i = 0; i < 6; i++) {
      await pass(500);
      await wire.last.answer(i);
    }
    expect(wire.calls).toHaveLength(4);

    setVisibility('hidden');
    await pass(5000);
    setVisibility('visible');
    first.leave();
    second.leave();
    await pass(5000);
    expect(wire.calls).toHaveLength(4);
  });

  it('does not reload, at an invalidation, an entry that it is about to leave', async () => {
    const { any, wire } = createBlog();
    const user = signal('ann');
    reading(() => any.resource(() => [user()]));
    await wire.last.answer(1);
    user.set('bob');
    any.invalidate();
    await settle();
    expect(wire.args).toEqual([['ann'], ['bob']]);
  });

  it('needs an injector', () => {
    const { any } = createBlog();
    expect(thrownBy(() => any.resource()).code).toBe('NO_INJECTOR');
  });

  it("follows a component's required input", async () => {
    const BLOG = new InjectionToken('blog', { factory: createBlog });
    @Component({ template: '{{ post.status() }} {{ post.value()?.title }}' })
    class PostPage {
      readonly id = input.required<number>();
      readonly post = inject(BLOG).one.resource(() => [this.id()]);
    }
    const fixture = TestBed.createComponent(PostPage);
    fixture.componentRef.setInput('id', 1);
    await settle();
    expect(fixture.nativeElement.textContent).toBe('loading ');
    await TestBed.inject(BLOG).wire.last.answer({ id: 1, title: 'Tea' });
    expect(fixture.nativeElement.textContent).toBe('resolved Tea');
  });
});
