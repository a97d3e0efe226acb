/** @jest-environment node */
import { file, linterFor, service } from '../test/lint';

const { found, fixed } = linterFor('no-state-write');
const method = (code: string) => service(`run() { ${code} }`);

describe('no-state-write', () => {
  it.each([
    'this.state().count = 1',
    '(super.state() as any).user!.age++',
    'delete this.state().byId[id]',
    'this.state().items?.push(1)',
    'this.state().items.sort()',
    "this.state().tags.add('a')",
    'Object.assign(this.state().user, changes)',
    'this.items()[0].done ||= true',
    "this.signal('user')().name = ''",
    'this.rows.get(1)!.done = true',
    'this.rows.all().pop()',
    'this.page.get()?.splice(0)',
    'stateOf(other).get().count = 1',
    'const { user } = this.state(); user.name = 1',
    'let row = this.items().find(isOpen); if (row) row.done = true',
    'for (const row of this.items()) row.done = true',
    'for (const { tags } of this.items()) tags.push(1)',
    'this.items().filter(isOpen).forEach((row) => (row.done = true))',
    'const copy = [...this.items()]; copy[0].done = true',
  ])('finds %s', (code) => {
    expect(found(method(code))).toHaveLength(1);
  });

  it.each([
    'cart = inject(Cart); a() { this.cart.state().count = 1; }',
    'constructor(private readonly cart: Cart) {} a() { this.cart.items().push(1); }',
    'items = inject(Cart).items; a() { this.items().push(1); }',
    'a(cart: Cart) { cart.rows.get(1).done = true; }',
  ])('follows the service to %s', (members) => {
    expect(found(service('', `class Page { ${members} }`))).toHaveLength(1);
  });

  it.each([
    'this.draft.items.push(1); this.draft.count = this.state().count',
    'const copy = [...this.items()]; copy.push(1); copy.sort()',
    'const copy = this.items().slice(); copy[0] = { ...copy[0] }; copy[0].done = true',
    'const copy = { ...this.state() }; copy.count = 1',
    'const { id, ...rest } = this.state().user; rest.name = 1',
    'structuredClone(this.state()).user.name = 1',
    'this.items().filter(isOpen).sort(); this.items().map(toRow).reverse()',
    'this.items().map((row) => ({ ...row })).forEach((row) => (row.done = true))',
    'this.items().reduce((sums, row) => ((sums[row.id] = 1), sums), {})',
    'this.items().forEach((row, index) => (byId[row.id] = index))',
    'let user = this.state().user; user = { ...user }; user.name = 1',
    'let { count } = this.state(); count++',
    "const next = this.state().params.set('a', 1); return this.state().day.add(1)",
    'Object.assign({}, this.state())',
    'this.rows.update(1, (row) => (row.done = true)); this.rows.add(row)',
    'cache.get(1).done = true; machine.state().count = 1',
    'const a = b.c, b = a.d; a.e = 1',
    'function inner() { this.state().count = 1; }',
  ])('passes %s', (code) => {
    expect(found(method(code))).toEqual([]);
  });

  it.each([
    'class A { state = signal({}); a() { this.state().count = 1; } }',
    'class A extends Machine { a() { this.state().count = 1; } }',
    "class A { input = viewChild('a'); a() { this.input().nativeElement.value = ''; } }",
    'class A extends IocService { state() { return copy(); } a() { this.state().count = 1; } }',
    'class A extends A { x = this.y; y = this.x; a() { this.x().count = this.state().n++; } }',
  ])('passes %s', (code) => {
    expect(found(file(code))).toEqual([]);
  });

  it('sorts or reverses a copy where the result is used, and nowhere else', () => {
    expect(fixed(method('a = this.items()?.sort(byName); return this.rows.all().reverse()'))).toBe(
      method('a = this.items()?.slice().sort(byName); return this.rows.all().slice().reverse()'),
    );
    expect(fixed(method('this.items().sort()'))).toBe(method('this.items().sort()'));
  });
});
