// Checked by the compiler. Nothing here runs.
import { expectTypeOf } from 'expect-type';
import { current, IocService, Writable, writable } from 'ngx-ioc-state';

declare class Money {
  private readonly cents: number;
}

interface State {
  readonly rows: readonly { readonly id: number; readonly tags?: readonly string[] }[];
  readonly range: readonly [number, string];
  readonly byId: ReadonlyMap<string, { readonly n: number }>;
  readonly chosen: ReadonlySet<number>;
  readonly user: { readonly name: string } | null;
  readonly at: Date;
  readonly price: Money;
  readonly format: (n: number) => string;
  readonly extra: unknown;
}

interface Tree {
  readonly children: readonly Tree[];
}

expectTypeOf<Writable<State>>().toEqualTypeOf<{
  rows: { id: number; tags?: string[] }[];
  range: [number, string];
  byId: Map<string, { n: number }>;
  chosen: Set<number>;
  user: { name: string } | null;
  at: Date;
  price: Money;
  format: (n: number) => string;
  extra: unknown;
}>();

export class Service extends IocService<State> {
  edit(tree: Tree, row: State['rows'][number]): void {
    expectTypeOf(this.draft).toEqualTypeOf<State>();
    expectTypeOf(current(this.draft.user)).toEqualTypeOf<State['user']>();
    writable(this.draft).rows[0].tags?.push('new');
    writable(this.draft).rows.push(writable(row));
    writable(tree).children[0].children.pop();
    // @ts-expect-error -- the draft itself stays readonly
    this.draft.user = null;
    // @ts-expect-error -- only `readonly` is lifted
    writable(this.draft).range[0] = 'text';
  }
}
