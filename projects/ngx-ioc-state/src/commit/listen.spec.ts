import { Box, box, collect, inScope, setUp } from '../../test/kit';

describe('listen', () => {
  let app: ReturnType<typeof setUp>;
  beforeEach(() => (app = setUp()));

  it('gives every subscriber, early or late, the current value and then each change', () => {
    const service = box('a', { n: 0, other: 0 });
    const [first, second] = [collect(service.listen('n')), collect(service.listen('n'))];
    service.edit({ n: 1 });
    const late = collect(service.listen('n'));
    service.edit({ other: 1 });
    service.edit({ n: NaN });
    service.edit({ n: NaN, other: 2 });
    expect([first, second, late]).toEqual([
      [0, 1, NaN],
      [0, 1, NaN],
      [1, NaN],
    ]);
    expect(service.listen('n')).toBe(service.listen('n'));
  });

  it('follows a deep path through null', () => {
    const service = box('a', { a: null as { b: { c: { d: number } } } | null });
    const values = collect(service.listen('a', 'b', 'c', 'd'));
    service.edit({ a: { b: { c: { d: 1 } } } });
    service.edit({ a: { b: { c: { d: 1 } } } });
    service.edit({ a: null });
    service.edit({ a: { b: { c: { d: 2 } } } });
    expect(values).toEqual([undefined, 1, undefined, 2]);
  });

  it('reruns a selector only for the keys that it last read', () => {
    const service = box('a', { useLeft: true, left: 1, right: 2 });
    const selector = jest.fn((s: any) => (s.useLeft ? s.left : s.right));
    const values = collect(service.listen(selector));
    service.edit({ right: 3 });
    service.edit({ useLeft: false, left: 4 });
    service.edit({ left: 5 });
    service.edit({ right: 6 });
    expect([values, selector.mock.calls.length]).toEqual([[1, 3, 6], 3]);
  });

  it('follows the whole state for a selector that returns it or lists its keys', () => {
    const service = box<Record<string, number>>('a', { x: 1 });
    const [whole, keys] = [
      collect(service.listen((s) => s)),
      collect(service.listen((s) => Object.keys(s).join())),
    ];
    service.edit({ y: 2 });
    expect(whole.at(-1)).toBe(service.state());
    expect(keys).toEqual(['x', 'x,y']);
  });

  it('reports a selector’s error and delivers once it recovers', () => {
    const service = box('a', { profile: { name: 'x' } as { name: string } | null });
    const values = collect(service.listen((s) => s.profile!.name));
    service.edit({ profile: null });
    service.edit({ profile: { name: 'y' } });
    expect([values, app.errors.length]).toEqual([['x', 'y'], 1]);
  });

  it('lets a listener read its own write, while others still see values oldest first', () => {
    const service = box('a', { n: 0 });
    let readBack = 0;
    service.listen('n').subscribe((n) => {
      if (n !== 1) return;
      service.edit({ n: 2 });
      readBack = service.state().n;
    });
    const values = collect(service.listen('n'));
    service.edit({ n: 1 });
    expect([readBack, values]).toEqual([2, [0, 1, 2]]);
  });

  it('keeps the order when a listener writes during its very first value', () => {
    const service = box('a', { n: 0 });
    const values: number[] = [];
    service.listen('n').subscribe((n) => {
      if (n < 2) service.edit({ n: n + 1 });
      values.push(n);
    });
    expect(values).toEqual([0, 1, 2]);
  });

  it('never gives a subscriber who joins in mid-delivery an older value', () => {
    const service = box('a', { n: 0 });
    let joined: number[] = [];
    service.listen('n').subscribe((n) => {
      if (n !== 1) return;
      service.edit({ n: 2 });
      service.edit({ n: 3 });
      joined = collect(service.listen('n'));
    });
    service.edit({ n: 1 });
    expect(joined).toEqual([3]);
  });

  it('stops a loop of listeners with one error', () => {
    const service = box('a', { n: 0 });
    service.listen('n').subscribe((n) => service.edit({ n: n + 1 }, 'again'));
    expect(app.errors.map(({ message }) => message)).toEqual([
      expect.stringMatching(/MUTATION_LOOP: again/),
    ]);
  });

  it('gives the last value and completes after the service has ended', () => {
    const { value, destroy } = inScope(() => new Box('a', { n: 1 }));
    destroy();
    const events: unknown[] = [];
    value
      .listen('n')
      .subscribe({ next: (n) => events.push(n), complete: () => events.push('end') });
    expect(events).toEqual([1, 'end']);
  });

  it('reads nothing for the listeners of other services and other branches', () => {
    const read = jest.fn(() => 1);
    class Costly {
      get value() {
        return read();
      }
    }
    const services = Array.from({ length: 200 }, (_, i) =>
      box(`s${i}`, { n: 0, branch: new Costly() }),
    );
    for (const service of services) {
      collect(service.listen('branch', 'value'));
      collect(service.listen((s) => s.branch.value));
      collect(app.store.listen((all) => all[service.stateName].branch.value));
    }
    read.mockClear();
    services[0].edit({ n: 1 });
    // Only the store's selector on this one state has to look again.
    expect(read).toHaveBeenCalledTimes(1);
  });
});
