import fc from 'fast-check';
import { TestBed } from '@angular/core/testing';
import { receive } from 'ngx-ioc-state';
import { createBlog, reading, saving, useFakeTimers } from '../../test/blog';
import { setUp } from '../../test/kit';

let app: ReturnType<typeof setUp>;
useFakeTimers();
beforeEach(() => (app = setUp()));
afterEach(() => expect(app.errors).toEqual([]));

async function showing(...ids: number[]) {
  const blog = createBlog();
  const reader = reading(() => blog.list.resource(() => ['a']));
  await blog.wire.last.answer(ids.map((id) => ({ id })));
  return Object.assign(blog, { reader });
}

describe('a row whose id an answer changes', () => {
  it('keeps its place and its pending edit, in whatever order the saves end', async () => {
    const steps = [1, 2, 3].flatMap((n) => [`add ${n}`, `like ${n}`]);
    const orders = fc.shuffledSubarray(steps, { minLength: steps.length });
    const failures = fc.subarray(steps);
    const property = fc.asyncProperty(orders, failures, async (order, failing) => {
      TestBed.resetTestingModule();
      app = setUp();
      const { list, posts, reader } = await showing(9);
      let expected = [1, 2, 3].map((n) => ({ n, id: -n, likes: 1 }));
      const saves = new Map(
        steps.map((step, i) => {
          const id = -(1 + (i >> 1));
          const add = () => list.update((draft) => void draft.push({ id, likes: 0 }));
          const like = () => posts.update(id, (post) => void post.likes!++);
          return [step, saving(i % 2 ? like : add)];
        }),
      );

      for (const step of order) {
        const [isAdd, n] = [step.startsWith('add'), Number(step.at(-1))];
        const row = expected.find((each) => each.n === n);
        if (failing.includes(step)) {
          await saves.get(step)!.fail();
          if (isAdd) expected = expected.filter((each) => each !== row);
          else if (row) row.likes = 0;
        } else {
          await saves.get(step)!.succeed(isAdd ? () => posts.update(-n, { id: n }) : undefined);
          if (isAdd) row!.id = n;
        }
        const shown = [{ id: 9 }, ...expected.map(({ id, likes }) => ({ id, likes }))];
        expect([reader.value(), posts.all()]).toEqual([shown, shown]);
      }
      expect(app.errors).toEqual([]);
    });
    await fc.assert(property, { seed: 7, numRuns: 60 });
  });

  it('stays removed, or moved, while that is pending', async () => {
    const blog = await showing(1, 2, 3);
    const { posts } = blog;
    const removal = saving(() => posts.remove(1));
    saving(() => posts.move(3, 0));
    receive(blog, () => posts.update([1, 3], (post) => void (post.id *= 10)));
    expect(posts.ids()).toEqual([30, 2]);

    await removal.fail();
    expect(posts.ids()).toEqual([30, 10, 2]);
  });

  it('does not get the edit of a later row that has its old id', async () => {
    const blog = await showing(1);
    const { posts } = blog;
    const first = saving(() => posts.update(1, { title: 'first' }));
    receive(blog, () => posts.update(1, { id: 2 }));
    await first.succeed();
    receive(blog, () => posts.add({ id: 1 }));
    saving(() => posts.update(1, { likes: 1 }));
    receive(blog, () => posts.remove(1));

    expect(posts.all()).toEqual([{ id: 2, title: 'first' }]);
  });
});
