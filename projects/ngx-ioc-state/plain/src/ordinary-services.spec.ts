import { ChangeDetectionStrategy, Component, OnDestroy } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { stateful } from 'ngx-ioc-state/plain';
import { Subject } from 'rxjs';
import { collect, create, setUp } from '../../test/kit';

/** Three services as people write them. `addedLine` is all that they know of this library. */
function defineServices(addedLine: (service: object, name: string) => unknown) {
  class Cart {
    lines: { sku: string; price: number; quantity: number }[] = [];
    constructor() {
      addedLine(this, 'cart');
    }
    get total() {
      return this.lines.reduce((sum, line) => sum + line.price * line.quantity, 0);
    }
    has(sku: string) {
      return this.lines.some((line) => line.sku === sku);
    }
    add(sku: string, price: number) {
      if (price < 0) throw new RangeError('price');
      this.lines = this.has(sku)
        ? this.lines.map((line) =>
            line.sku === sku ? { ...line, quantity: line.quantity + 1 } : line,
          )
        : [...this.lines, { sku, price, quantity: 1 }];
      return this.total;
    }
  }

  class Account {
    name = 'old';
    saving = false;
    error: string | null = null;
    constructor() {
      addedLine(this, 'account');
    }
    async rename(name: string) {
      const previous = this.name;
      this.name = name;
      this.saving = true;
      try {
        const response = await fetch('/me', { method: 'PUT', body: name });
        if (!response.ok) throw new Error('refused');
        return true;
      } catch (error) {
        this.name = previous;
        this.error = (error as Error).message;
        return false;
      } finally {
        this.saving = false;
      }
    }
  }

  class Poller implements OnDestroy {
    polls = 0;
    readonly polled = new Subject<number>();
    private timer?: ReturnType<typeof setInterval>;
    constructor() {
      addedLine(this, 'poller');
    }
    start() {
      this.timer ??= setInterval(() => this.polled.next(++this.polls), 1000);
    }
    ngOnDestroy() {
      clearInterval(this.timer);
      this.timer = undefined;
    }
  }
  return { Cart, Account, Poller };
}

function respond(ok: boolean) {
  globalThis.fetch = async () => ({ ok }) as Response;
}

beforeEach(() => setUp());
afterEach(() => jest.useRealTimers());

describe.each([
  ['without the line', () => undefined],
  ['with the line', stateful],
])('ordinary services %s', (_, addedLine) => {
  const { Cart, Account, Poller } = defineServices(addedLine);

  it('add up a cart', () => {
    const cart = create(Cart);
    expect([cart.add('a', 2), cart.add('a', 2), cart.add('b', 1)]).toEqual([2, 4, 5]);
    expect(() => cart.add('c', -1)).toThrow(RangeError);
    expect([cart.has('b'), cart.lines.length]).toEqual([true, 2]);
  });

  it.each([
    [true, { name: 'new', saving: false, error: null }],
    [false, { name: 'old', saving: false, error: 'refused' }],
  ])('rename an account when the response is %p', async (ok, expected) => {
    respond(ok);
    const account = create(Account);
    const done = account.rename('new');
    expect([account.name, account.saving]).toEqual(['new', true]);
    expect(await done).toBe(ok);
    expect({ ...account }).toEqual(expected);
  });

  it('poll until stopped', () => {
    jest.useFakeTimers();
    const poller = create(Poller);
    const polls = collect(poller.polled);
    poller.start();
    poller.start();
    jest.advanceTimersByTime(2000);
    poller.ngOnDestroy();
    jest.advanceTimersByTime(2000);
    expect([polls, poller.polls]).toEqual([[1, 2], 2]);
  });
});

it('updates an OnPush component from each of the three', async () => {
  const { Cart, Account, Poller } = defineServices(stateful);
  @Component({
    changeDetection: ChangeDetectionStrategy.OnPush,
    template: `{{ cart.total }} {{ cart.has('a') }} {{ account.error }} {{ poller.polls }}`,
  })
  class View {
    cart = new Cart();
    account = new Account();
    poller = new Poller();
  }
  const fixture = TestBed.createComponent(View);
  fixture.autoDetectChanges();
  const { cart, account, poller } = fixture.componentInstance;
  const text = async () => (await fixture.whenStable(), fixture.nativeElement.textContent);
  expect(await text()).toBe('0 false  0');

  cart.add('a', 2);
  expect(await text()).toBe('2 true  0');
  respond(false);
  await account.rename('new');
  expect(await text()).toBe('2 true refused 0');
  jest.useFakeTimers({
    doNotFake: [
      'setTimeout',
      'clearTimeout',
      'requestAnimationFrame',
      'cancelAnimationFrame',
      'queueMicrotask',
    ],
  });
  poller.start();
  jest.advanceTimersByTime(1000);
  expect(await text()).toBe('2 true refused 1');
});
