import { computed } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { of } from 'rxjs';
import { box, setUp } from '../../test/kit';
import { optimistically } from '../../test/optimistic';

let mockRenamed = false;

// As if Angular had renamed the fields that list a computed's sources: a reader is shown none.
jest.mock('@angular/core/primitives/signals', () => {
  const actual = jest.requireActual('@angular/core/primitives/signals');
  const renaming = (consumer: any) =>
    Object.create(consumer, {
      consumerOnSignalRead: {
        value: (node: object) =>
          consumer.consumerOnSignalRead({ ...node, producers: undefined, producerNode: undefined }),
      },
    });
  return {
    ...actual,
    setActiveConsumer: (consumer: object | null) =>
      actual.setActiveConsumer(mockRenamed && consumer ? renaming(consumer) : consumer),
  };
});

let app: ReturnType<typeof setUp>;
beforeEach(() => (app = setUp()));
afterEach(() => (mockRenamed = false));

it('lets a mutation call toSignal while another service has an optimistic run', async () => {
  const price = box('price', { n: 1 });
  const order = box('order', { lines: [] as number[] });
  const run = optimistically(() => price.edit({ n: 5 }));
  order.edit((draft) => {
    draft.lines.push(price.state().n);
    draft.lines.push(toSignal(of(7), { manualCleanup: true, requireSync: true })());
  });
  expect(order.state().lines).toEqual([5, 7]);
  expect(app.types().filter((type) => type === 'order.mutate')).toHaveLength(1);
  await run.fail();
  expect([order.state().lines, app.errors]).toEqual([[1, 7], []]);
});

it.each([
  ['are as expected', false],
  ['have been renamed', true],
])(
  'corrects what was read through a computed when Angular’s private fields %s',
  async (_, renamed) => {
    mockRenamed = renamed;
    const price = box('price', { n: 1 });
    const order = box('order', { total: 0 });
    const doubled = computed(() => price.state().n * 2);
    const unrelated = jest.fn((draft: { n: number }) => void draft.n++);
    const run = optimistically(() => price.edit({ n: 5 }));
    expect(doubled()).toBe(10);
    order.edit((draft) => void (draft.total = doubled()));
    box('other', { n: 0 }).edit(unrelated);
    await run.fail();
    expect(order.state().total).toBe(2);
    // Without those fields, any mutation may have read the price.
    expect(unrelated.mock.calls.length > 1).toBe(renamed);
  },
);
