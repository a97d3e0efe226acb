import { TestBed } from '@angular/core/testing';
import { provideIocState } from 'ngx-ioc-state';
import { IocInspector } from 'ngx-ioc-state/devtools';
import { resetOn } from 'ngx-ioc-state/reset';
import { createBlog, pass, reading, useFakeTimers } from '../../../test/blog';
import { setUp } from '../../../test/kit';

useFakeTimers();

function openQueries() {
  const root: ShadowRoot = TestBed.createComponent(IocInspector).nativeElement.shadowRoot;
  const buttonOf = (text: string) =>
    [...root.querySelectorAll('button')].find((node) => node.textContent === text)!;
  const rows = () => [...root.querySelectorAll<HTMLElement>('#Queries .row')];
  buttonOf('Queries').click();
  return {
    root,
    rows,
    buttonOf,
    read: () => rows().map((row) => [...row.children].map((cell) => cell.textContent)),
  };
}

describe("the inspector's Queries tab", () => {
  it('shows each entry with its status, arguments, age and readers, as they change', async () => {
    setUp();
    const { page, one, wire } = createBlog();
    const { read } = openQueries();
    const reader = reading(() => page.resource(() => ['<b>', 1]));
    await wire.last.answer({ posts: [] });
    void one(7);
    await pass(2000);
    expect(read()).toEqual([
      ['loading', 'blog.one(7)', '0 readers'],
      ['fresh', 'blog.page("<b>", 1)', '2 s old, 1 reader'],
    ]);

    await wire.last.fail('gone');
    reader.leave();
    await pass(29_000);
    expect(read()).toEqual([
      ['error', 'blog.one(7)', '0 readers'],
      ['stale', 'blog.page("<b>", 1)', '31 s old, 0 readers'],
    ]);
  });

  it('invalidates the selected entry and no other', async () => {
    setUp();
    const { any, wire } = createBlog();
    reading(() => any.resource(() => ['a']));
    reading(() => any.resource(() => ['a', 1]));
    for (const call of wire.calls.splice(0)) await call.answer(1);
    const { rows, read, buttonOf } = openQueries();
    expect(buttonOf('Invalidate').disabled).toBe(true);
    rows()[0].click();
    buttonOf('Invalidate').click();

    expect(wire.args).toEqual([['a']]);
    expect(read().map(([status]) => status)).toEqual(['reloading', 'fresh']);
  });

  it('keeps nothing of a user who has signed out, also while hidden', async () => {
    const { store } = setUp(provideIocState({ plugins: [resetOn('out')] }));
    const { any, wire } = createBlog();
    void any('secret');
    await wire.last.answer(1);
    const { root, buttonOf } = openQueries();
    buttonOf('Running').click();
    expect(root.textContent).toContain('secret');
    store.dispatch('out');
    await pass(100);
    expect(root.textContent).not.toContain('secret');
  });
});
