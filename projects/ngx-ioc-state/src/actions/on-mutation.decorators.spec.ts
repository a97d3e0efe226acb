import { action, IocService, Mutation, onMutation, provideIocState, stateOf } from 'ngx-ioc-state';
import { undoable } from 'ngx-ioc-state/history';
import { stateful } from 'ngx-ioc-state/plain';
import { query } from 'ngx-ioc-state/query';
import { resetOn } from 'ngx-ioc-state/reset';
import { Subject } from 'rxjs';
import { create, deferred, flush, inScope, setUp, thrownBy } from '../../test/kit';

type State = { items: unknown[] };

class Cart extends IocService<State> {
  readonly save = action(this, 'cart.save', (_run, answer: Promise<string>, _n: number) => answer);
  readonly hope = action(this, 'cart.hope', (_run, answer: Promise<void>) => answer, {
    optimistic: () => this.add('hoped'),
  });

  constructor() {
    super('cart', { items: [] }, { scoped: true });
  }

  @Mutation() add(...items: unknown[]) {
    if (items[0] === 'bad') throw new Error('refused');
    this.draft.items.push(...items);
  }

  @Mutation('[cart] only') only(item: string, s?: State) {
    s!.items = [item];
  }

  total() {
    return this.state().items.length;
  }
}

function listenTo(service: any, name: string): unknown[][] {
  const calls: unknown[][] = [];
  onMutation(service, name, (...args: unknown[]) => calls.push(args));
  return calls;
}

describe('onMutation', () => {
  it("gets a method's arguments as they were given, after the commit", () => {
    const { store } = setUp();
    const cart = create(Cart);
    const heard: unknown[] = [];
    onMutation(cart, 'add', (...args) => heard.push([args, cart.total()]));
    cart.add();
    cart.add('a', 'b');
    cart.add(['c', 'd']);
    store.dispatch('cart.add', 'e');
    expect(() => cart.add('bad')).toThrow('refused');
    expect(heard).toEqual([
      [[], 0],
      [['a', 'b'], 2],
      [[['c', 'd']], 3],
      [['e'], 4],
    ]);
  });

  it('finds a method by its name, whatever its type', () => {
    setUp();
    class Gift extends Cart {
      @Mutation({ type: 'wrapped' }) override add(item: unknown) {
        super.add(`[${item}]`);
      }
    }
    const gift = create(Gift);
    const [only, add] = [listenTo(gift, 'only'), listenTo(gift, 'add')];
    gift.only('a');
    gift.add('b');
    expect([only, add]).toEqual([[['a']], [['b']]]);
  });

  it("gets an action's value and arguments, only when it succeeds", async () => {
    setUp();
    const cart = create(Cart);
    const heard = listenTo(cart, 'save');
    const [slow, quick] = [deferred<string>(), Promise.resolve('quick')];
    void cart.save(slow.promise, 1);
    await cart.save(quick, 2);
    await cart.save(Promise.reject(new Error('down')), 3);
    slow.resolve('slow');
    await flush();
    void cart.save(quick, 4);
    cart.save.cancel();
    await flush();
    expect(heard).toEqual([
      ['quick', quick, 2],
      ['slow', slow.promise, 1],
    ]);
  });

  it('hears neither a sibling, nor an event or another service with the same type', async () => {
    const { store, errors } = setUp();
    const [cart, sibling] = [create(Cart), create(Cart)];
    const heard = [listenTo(cart, 'add'), listenTo(cart, 'save')];
    sibling.add('a');
    await sibling.save(Promise.resolve('a'), 1);
    store.dispatch('cart.save success', 'b');
    class Other extends IocService<object> {
      constructor() {
        super('other', {});
      }
    }
    stateOf(create(Other)).mutate({}, 'cart.add');
    expect([heard, errors]).toEqual([[[], []], []]);
  });

  it("hears a plain class's method when it writes", () => {
    setUp();
    class Counter {
      count = 0;
      constructor() {
        stateful(this, 'counter', { scoped: true, except: ['show'] });
      }
      add(step: number) {
        if (step) this.count += step;
      }
      show() {
        return this.count;
      }
    }
    const counter = create(Counter);
    const heard = listenTo(counter, 'add');
    counter.add(2);
    counter.add(0);
    create(Counter).add(3);
    expect(heard).toEqual([[2]]);
    expect(thrownBy(() => listenTo(counter, 'show')).code).toBe('UNKNOWN_MEMBER');
    expect(thrownBy(() => listenTo(counter, 'count')).code).toBe('UNKNOWN_MEMBER');
  });

  it('works in a field of the service itself', () => {
    setUp();
    class Shop extends Cart {
      readonly heard = listenTo(this, 'clear');
      @Mutation() clear() {
        this.draft.items = [];
      }
    }
    const shop = create(Shop);
    shop.clear();
    expect(shop.heard).toEqual([[]]);
  });

  it('throws for any other name, an object with no state, or no function', () => {
    setUp();
    const cart = create(Cart);
    Object.assign(cart, { list: query(cart, 'cart.list', async () => []) });
    for (const name of ['list', 'total', 'state', 'stateName', 'missing', 'toString']) {
      expect(thrownBy(() => listenTo(cart, name)).message).toContain(
        `UNKNOWN_MEMBER: mutation or action "${name}" in "cart#1"`,
      );
    }
    expect(thrownBy(() => listenTo({}, 'add')).code).toBe('NO_STATE');
    expect(thrownBy(() => onMutation(cart, 'add', undefined as any)).code).toBe('BAD_OPTION');
  });

  it('stops when asked, even for a message that is being delivered', () => {
    setUp();
    const cart = create(Cart);
    const late = jest.fn();
    onMutation(cart, 'add', () => stop());
    const stop = onMutation(cart, 'add', late);
    const last = listenTo(cart, 'add');
    cart.add('a');
    cart.add('b');
    expect([late.mock.calls, last]).toEqual([[], [['a'], ['b']]]);
  });

  it("ends with the caller's injection context or the service, and so does its Observable", () => {
    setUp();
    const { value: cart, destroy: endService } = inScope(() => new Cart());
    const [first, second] = [new Subject<void>(), new Subject<void>()];
    const caller = inScope(() => onMutation(cart, 'add', () => first));
    onMutation(cart, 'add', () => second);
    cart.add('a');
    expect([first.observed, second.observed]).toEqual([true, true]);
    caller.destroy();
    cart.add('b');
    expect([first.observed, second.observed]).toEqual([false, true]);
    endService();
    expect(second.observed).toBe(false);
    expect(onMutation(cart, 'save', jest.fn())).not.toThrow();
  });

  it('reports a throw or a rejection, and leaves the change in place', async () => {
    const { errors } = setUp();
    const cart = create(Cart);
    onMutation(cart, 'add', () => JSON.parse('{'));
    onMutation(cart, 'add', () => Promise.reject(new Error('later')));
    cart.add('a');
    await flush();
    expect([errors.length, cart.total()]).toEqual([2, 1]);
  });

  it('does not hear a replay, an undo or a reset, and outlasts them', async () => {
    const { store } = setUp(provideIocState({ plugins: [resetOn('signOut')] }));
    const cart = create(Cart);
    const history = undoable(cart);
    const heard = listenTo(cart, 'add');
    const answer = deferred();
    void cart.hope(answer.promise);
    cart.add('a');
    answer.reject(new Error('down'));
    await flush();
    history.undo();
    history.redo();
    store.dispatch('signOut');
    cart.add('b');
    expect([heard, cart.state().items]).toEqual([[['hoped'], ['a'], ['b']], ['b']]);
  });
});
