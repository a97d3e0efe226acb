import { Injectable } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { IMutation, IocService, Mutation, OnMutation, stateOf } from 'ngx-ioc-state';
import { collect, create, flush, inScope, setUp, thrownBy } from '../../test/kit';

interface Item {
  id: number;
  count?: number;
}
interface CartState {
  items: Item[];
  note: unknown;
}

class Cart extends IocService<CartState> {
  constructor(name = 'cart') {
    super(name, { items: [], note: null });
  }
  @Mutation() add(item: Item) {
    this.draft.items.push(item);
  }
  @Mutation({ type: '[cart] pair' }) pair(a: number, b = 2) {
    this.draft.note = [a, b];
  }
  @Mutation('[cart] note') setNote(note: unknown, s?: CartState) {
    s!.note = note;
  }
  @Mutation('[cart] clear') clear(s?: CartState) {
    s!.items = [];
  }
  @Mutation('[cart] bare') bare(note: unknown) {
    this.draft.note = note;
  }
  @Mutation('[cart] relay') relay(note: unknown, s?: CartState) {
    this.setNote(note, s);
  }
  @Mutation() bump(item: Item) {
    item.count = (item.count ?? 0) + 1;
    return { item };
  }
  @Mutation() bumpFirst() {
    return this.bump(this.draft.items[0]);
  }
  @Mutation() giveFirstTo(other: Cart) {
    this.draft.items[0].count = 5;
    other.add(this.draft.items[0]);
    this.draft.items[0].count = 6;
  }
  @Mutation() async fetchNote() {
    this.draft.note = 'early';
    await undefined;
    this.draft.note = 'late';
  }
  peekDraft() {
    return this.draft;
  }
}

describe('@Mutation', () => {
  let app: ReturnType<typeof setUp>;
  let cart: Cart;
  beforeEach(() => {
    app = setUp();
    cart = create(Cart);
  });

  it('commits the draft and announces only a type and a payload', () => {
    cart.add({ id: 1 });
    expect(cart.state().items).toEqual([{ id: 1 }]);
    expect(app.bus).toStrictEqual([{ type: 'cart.add', payload: { id: 1 } }]);
  });

  it('gives several arguments as an array, and none as undefined', () => {
    cart.pair(1, 5);
    cart.pair(1);
    cart.clear();
    expect(app.bus).toStrictEqual([
      { type: '[cart] pair', payload: [1, 5] },
      { type: '[cart] pair', payload: 1 },
      { type: '[cart] clear', payload: undefined },
    ]);
    expect(cart.state().note).toEqual([1, 2]);
  });

  it.each([0, '', false, null, undefined])('takes %p as the payload, with the draft', (value) => {
    for (const method of ['setNote', 'bare', 'relay'] as const) {
      cart.setNote('other');
      cart[method](value);
      expect(cart.state().note).toBe(value);
      expect(app.bus.at(-1)!.payload).toBe(value);
    }
  });

  it('keeps a draft that is handed on out of the payload', () => {
    cart.relay('x');
    expect(app.bus).toEqual([
      { type: '[cart] relay', payload: 'x' },
      { type: '[cart] note', payload: 'x' },
    ]);
  });

  it('lets its own mutations edit a draft argument, and returns plain data', () => {
    cart.add({ id: 1 });
    expect(cart.bumpFirst()).toEqual({ item: { id: 1, count: 1 } });
    expect(cart.state().items).toEqual([{ id: 1, count: 1 }]);
    expect(app.bus.at(-1)).toEqual({ type: 'cart.bump', payload: { id: 1 } });
  });

  it('hands another service plain data in place of a draft', () => {
    const other = TestBed.runInInjectionContext(() => new Cart('other'));
    cart.add({ id: 1 });
    cart.giveFirstTo(other);
    expect(other.state().items).toEqual([{ id: 1, count: 5 }]);
    expect(cart.state().items).toEqual([{ id: 1, count: 6 }]);
  });

  it('is inherited, under the name of the subclass, and called once when overridden', () => {
    class Wishlist extends Cart {
      constructor() {
        super('wishlist');
      }
      @Mutation() override add(item: Item) {
        this.draft.items.unshift(item);
      }
    }
    const wishlist = create(Wishlist);
    app.store.dispatch('wishlist.add', { id: 1 });
    wishlist.add({ id: 2 });
    wishlist.bumpFirst();
    expect(wishlist.state().items).toEqual([{ id: 2, count: 1 }, { id: 1 }]);
    expect(app.types()).toEqual([
      'wishlist.add',
      'wishlist.add',
      'wishlist.bumpFirst',
      'wishlist.bump',
    ]);
    expect(cart.state().items).toEqual([]);
  });

  it('refuses an async method, points to action, and changes nothing', async () => {
    const error = thrownBy(() => cart.fetchNote());
    await flush();
    expect(error.code).toBe('ASYNC_MUTATION');
    expect(error.message).toMatch(/cart\.fetchNote.*action\(\)/);
    expect(cart.state().note).toBeNull();
    expect(app.bus).toEqual([]);
  });

  it('refuses the draft outside a mutation', () => {
    expect(thrownBy(() => cart.peekDraft()).message).toMatch(
      /DRAFT_OUTSIDE_MUTATION.*"cart".*@Mutation/,
    );
  });

  it('names a class that has no state', () => {
    class Stateless {
      @Mutation() save() {
        return 1;
      }
    }
    expect(thrownBy(() => new Stateless().save()).message).toMatch(
      /NO_STATE.*save.*Stateless.*IocService/,
    );
  });

  it('refuses a static method, and a type that is undefined', () => {
    const onStatic = () => {
      class Host {
        @Mutation() static save() {
          return 1;
        }
      }
      return Host;
    };
    const withoutType = () => {
      class Host {
        @OnMutation(undefined as any) react() {
          return 1;
        }
      }
      return Host;
    };
    expect(thrownBy(onStatic).message).toMatch(/BAD_DECORATOR.*save/);
    expect(thrownBy(withoutType).message).toMatch(/BAD_DECORATOR.*react/);
  });

  it('does nothing once its service is destroyed', () => {
    const { value: late, destroy } = inScope(() => new Cart('late'));
    destroy();
    late.add({ id: 1 });
    stateOf(late).mutate({ note: 'x' });
    expect(late.state()).toEqual({ items: [], note: null });
    expect(app.bus).toEqual([]);
  });
});

it('runs a service in the classic style', () => {
  interface VersionState {
    version: number;
    last: IMutation | null;
  }
  @Injectable()
  class VersionService extends IocService<VersionState> {
    constructor() {
      super('version', { version: 0, last: null });
    }
    get Version() {
      return this.state().version;
    }
    onVersionChange = this.listen<number>((s) => s.version);
    @Mutation('set') SetVersion(payload: number, s?: VersionState): void {
      s!.version = payload;
    }
    @Mutation('note') Note(payload: IMutation, s?: VersionState): void {
      s!.last = payload;
    }
    @OnMutation('set') private afterSet(mutation: IMutation): void {
      this.Note(mutation);
    }
  }
  setUp(VersionService);
  const service = TestBed.inject(VersionService);
  const versions = collect(service.onVersionChange);
  service.SetVersion(3);
  expect([service.Version, versions]).toEqual([3, [0, 3]]);
  expect(service.state().last).toEqual({ type: 'set', payload: 3 });
});
