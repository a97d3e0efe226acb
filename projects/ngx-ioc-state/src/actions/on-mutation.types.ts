// Checked by the compiler. Nothing here runs.
import { expectTypeOf } from 'expect-type';
import { action, IocService, Mutation, onMutation, Reaction } from 'ngx-ioc-state';
import { of } from 'rxjs';

class Cart extends IocService<{ items: string[] }> {
  readonly label = 'cart';
  readonly save = action(this, 'cart.save', (_run, id: string, _n: number) => of({ id }), {
    mapError: (error) => String(error),
  });
  readonly stop = onMutation(this, 'add', (item, count) => {
    expectTypeOf(item).toEqualTypeOf<string>();
    expectTypeOf(count).toEqualTypeOf<number | undefined>();
  });

  constructor() {
    super('cart', { items: [] });
    onMutation(this, 'save', (saved, id, n) => {
      expectTypeOf(saved).toEqualTypeOf<{ id: string }>();
      expectTypeOf([id, n] as const).toEqualTypeOf<readonly [string, number]>();
    });
    // @ts-expect-error: the item is a string
    onMutation(this, 'add', (item: number) => item);
    // @ts-expect-error: no such member
    onMutation(this, 'ad', () => 0);
  }

  @Mutation() add(item: string, count?: number) {
    this.draft.items.push(item.repeat(count ?? 1));
  }
}

declare const cart: Cart;
expectTypeOf(cart.stop).toEqualTypeOf<() => void>();
onMutation(cart, 'add', (item) => expectTypeOf(item).toEqualTypeOf<string>());
onMutation(cart, 'save', async ({ id }) => expectTypeOf(id).toEqualTypeOf<string>());
export const reaction: Reaction<Cart['add']> = (item) => item.length;

// @ts-expect-error: no such member
onMutation(cart, 'remove', () => 0);
// @ts-expect-error: not a method
onMutation(cart, 'label', () => 0);
// @ts-expect-error: the item is a string
onMutation(cart, 'add', (item: number) => item);
// @ts-expect-error: an action's value comes first
onMutation(cart, 'save', (id: string) => id);

class Plain {
  count = 0;
  add(step: number) {
    this.count += step;
  }
}
onMutation(new Plain(), 'add', (step) => expectTypeOf(step).toEqualTypeOf<number>());

export function inGenericCode<C extends Cart>(service: C) {
  return onMutation(service, 'add', (item) => expectTypeOf(item).toEqualTypeOf<string>());
}
