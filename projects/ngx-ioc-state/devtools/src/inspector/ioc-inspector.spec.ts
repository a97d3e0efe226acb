import { PLATFORM_ID } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { action, IocService, Mutation, OnMutation } from 'ngx-ioc-state';
import { IocInspector } from 'ngx-ioc-state/devtools';
import { box, create, deferred, flush, inContext, setUp } from '../../../test/kit';
import { setUpMonitor } from '../../test/monitor';

class Cart extends IocService<{ items: string[]; total: number }> {
  readonly load = action(this, 'cart.load', async (run) => {
    this.add(await run.call(Promise.resolve('tea')));
  });

  constructor() {
    super('cart', { items: [], total: 0 });
  }

  @Mutation() add(item: string) {
    this.draft.items.push(item);
  }

  @OnMutation('cart.add') protected count() {
    this.mutate({ total: this.state().items.length }, 'cart.count');
  }

  @OnMutation('signed in') protected reload() {
    void this.load();
  }
}

function open() {
  const fixture = TestBed.createComponent(IocInspector);
  const root: ShadowRoot = fixture.nativeElement.shadowRoot;
  const all = (selector: string) => {
    jest.advanceTimersByTime(100);
    return [...root.querySelectorAll<HTMLElement>(selector)].filter(
      (node) => !node.closest('[hidden]'),
    );
  };
  const textOf = (node: Element) =>
    [...node.childNodes]
      .map((child) => child.textContent!.trim())
      .filter(Boolean)
      .join(' ');
  const click = (text: string) =>
    all('button, .row')
      .find((node) => textOf(node).includes(text))!
      .click();
  return {
    fixture,
    click,
    read: (selector: string) => all(selector).map(textOf),
    search(text: string) {
      Object.assign(all('input')[0], { value: text }).dispatchEvent(new Event('input'));
    },
  };
}

beforeEach(() => jest.useFakeTimers({ doNotFake: ['queueMicrotask'] }));
afterEach(() => jest.useRealTimers());

describe('<ioc-inspector />', () => {
  it('shows the live states, those that come later included', () => {
    setUp();
    const cart = create(Cart);
    const { read, click } = open();
    cart.add('tea');
    box('user', { name: 'Ada' });
    click('items');
    expect(read('.row')).toEqual([
      '▾ cart {…}',
      '▾ items Array(1)',
      '0 "tea"',
      'total 1',
      '▾ user {…}',
      'name "Ada"',
    ]);
  });

  it('shows any value in a short line, and opens a cycle one step at a time', () => {
    setUp();
    const cycle: any = {};
    cycle.self = cycle;
    box('box', {
      big: 1n,
      when: new Date(0),
      byId: new Map([[1, new Set([2])]]),
      node: document.body,
      error: new TypeError('bad'),
      text: 'x'.repeat(1_000_000),
      cycle,
    });
    const { read, click } = open();
    click('cycle');
    expect(read('.row').slice(1)).toEqual([
      'big 1n',
      'when 1970-01-01T00:00:00.000Z',
      '▸ byId Map(1) {1: Set(1)}',
      'node HTMLBodyElement',
      'error TypeError: bad',
      `text "${'x'.repeat(200)}…"`,
      '▾ cycle {…}',
      '▸ self {self: {…}}',
    ]);
  });

  it('searches the timeline by type and by payload, newest first', () => {
    setUp();
    const cart = create(Cart);
    const { read, click, search } = open();
    cart.add('Tea');
    cart.add('milk');
    click('Timeline');
    search('.ADD');
    expect(read('.row')).toEqual(['3 cart.add "milk"', '1 cart.add "Tea"']);
    search('tea');
    expect(read('.row')).toEqual(['1 cart.add "Tea"']);
    search('coffee');
    expect(read('.row, p')).toEqual(['Nothing matches.']);
  });

  it('traces a mutation back through reactions and an action, across an await', async () => {
    const { store } = setUp();
    create(Cart);
    const { read, click } = open();
    store.dispatch('signed in');
    await flush();
    click('Timeline');
    click('cart.count');
    expect(read('.details > div').slice(1, 3)).toEqual([
      'Caused by',
      'signed in → cart.load → cart.add',
    ]);
    expect(read('.details .row')).toEqual(['▾ payload {…}', 'total 1']);
  });

  it.each<[string, (draft: any) => unknown, string[]]>([
    ['an edited row', (s) => (s.rows[500].id = 'x'), ['box.rows[500].id 500 → "x"']],
    ['a removed first row', (s) => s.rows.shift(), ['box.rows[0] {id: 0}']],
    ['an inserted row', (s) => s.rows.splice(1, 0, 7), ['box.rows[1] 7']],
    [
      'a row that is edited and moved',
      (s) => s.rows.splice(800, 0, { ...s.rows.splice(2, 1)[0], done: true }),
      ['box.rows[800] index 2 → index 800', 'box.rows[800].done true'],
    ],
    ['a row moved up', (s) => s.rows.unshift(s.rows.pop()), ['box.rows[0] index 999 → index 0']],
    [
      'rows removed far apart',
      (s) => (s.rows = s.rows.filter(({ id }: any) => id % 600)),
      ['box.rows[0] {id: 0}', 'box.rows[600] {id: 600}'],
    ],
    ['a Map entry', (s) => s.byId.set('a', 2), ['box.byId[a] 1 → 2']],
    ['a change of kind', (s) => (s.byId = []), ['box.byId Map(1) {a: 1} → Array(0) []']],
    ['an equal copy', (s) => (s.byId = new Map([['a', 1]])), []],
  ])('shows the difference made by %s', (_, change, lines) => {
    setUp();
    const rows = Array.from({ length: 1000 }, (_, id) => ({ id }));
    const service = box('box', { rows, byId: new Map([['a', 1]]) });
    const { read, click } = open();
    service.edit((draft) => void change(draft));
    click('Timeline');
    click('box.mutate');
    expect(read('li')).toEqual(lines);
  });

  it('shows a move in a list of ids as one difference', () => {
    setUp();
    const service = box('box', { ids: ['a', 'b', 'c', 'd'] });
    const { read, click } = open();
    service.edit(({ ids }) => void ids.push(ids.shift()!));
    click('Timeline');
    click('box.mutate');
    expect(read('li')).toEqual(['box.ids[3] index 0 → index 3']);
  });

  it('lists the first 50 differences of a large change', () => {
    setUp();
    const service = box('box', { rows: [] as number[] });
    const { read, click } = open();
    service.edit({ rows: Array.from({ length: 1000 }, (_, id) => id) });
    click('Timeline');
    click('box.mutate');
    expect(read('li').slice(49)).toEqual(['box.rows[49] 49', 'and more']);
  });

  it('lists running and queued actions until they end', async () => {
    setUp();
    const reply = deferred();
    const save = inContext(() =>
      action({}, 'save', (_run, _id: number) => reply.promise, { concurrency: 'queue' }),
    );
    const { read, click } = open();
    const done = Promise.all([save(1), save(2)]);
    click('Running (2)');
    expect(read('.row')).toEqual(['running save 1', 'queued save']);
    reply.resolve();
    await done;
    expect(read('.row, p')).toEqual(['No action is running.']);
  });

  it('shows the changes that are held, pending or for an earlier read', async () => {
    setUp();
    const cart = create(Cart);
    const [list, reply] = [deferred(), deferred()];
    const [load, save] = inContext(() => [
      action({}, 'load', () => list.promise),
      action({}, 'save', () => reply.promise, { optimistic: () => cart.add('tea') }),
    ]);
    const { read, click } = open();
    const [loaded, saved] = [load(), save()];
    click('Running (2)');
    expect(read('.row').slice(2)).toEqual(['held cart.add until save ends']);
    await (reply.resolve(), saved);
    expect(read('.row')).toEqual(['running load', 'held cart.add for a read that began earlier']);
    await (list.resolve(), loaded);
    expect(read('.row, p')).toEqual(['No action is running.']);
  });

  it('travels back, and returns to the present when asked or when it is removed', () => {
    const { errors } = setUp();
    const cart = create(Cart);
    const { fixture, read, click } = open();
    cart.add('tea');
    click('Timeline');
    click('cart.add');
    for (const leave of [() => click('Back to the present'), () => fixture.destroy()]) {
      click('Travel here');
      expect([cart.state().total, read('[role=status]')]).toEqual([0, ['In the past: cart.add']]);
      leave();
      expect(cart.state().total).toBe(1);
    }
    expect(errors).toEqual([]);
  });

  it('records nothing while paused, yet does not lose the present', () => {
    setUp();
    const cart = create(Cart);
    const { read, click } = open();
    click('Timeline');
    click('Pause');
    cart.add('tea');
    expect(read('.row')).toEqual(['0 @@INIT']);
    click('@@INIT');
    click('Travel here');
    click('Back to the present');
    expect(cart.state().items).toEqual(['tea']);
  });

  it("follows the extension's time travel", () => {
    const { monitor } = setUpMonitor();
    const cart = create(Cart);
    const { read } = open();
    cart.add('tea');
    expect(read('.row')).toContain('total 1');
    monitor.jump('cart.add');
    expect(read('.row')).toContain('total 0');
  });

  it('leaves nothing running once the application has ended', async () => {
    const { errors } = setUp();
    const cart = create(Cart);
    open();
    cart.add('tea');
    TestBed.resetTestingModule();
    await flush();
    jest.advanceTimersByTime(100);
    expect([jest.getTimerCount(), errors]).toEqual([0, []]);
  });

  it('renders nothing on the server', () => {
    setUp({ provide: PLATFORM_ID, useValue: 'server' });
    expect(TestBed.createComponent(IocInspector).nativeElement.shadowRoot).toBeNull();
  });
});
