/** @jest-environment node */
import { file, linterFor, service } from '../test/lint';

const { found, fixed } = linterFor('no-draft-identity');

describe('no-draft-identity', () => {
  it.each([
    '@Mutation() a(item: Item) { this.draft.rows.filter((row) => row !== item); }',
    '@Mutation() a(item: Item | null) { if (item == this.draft.selected) return; }',
    '@Mutation() a(item: Readonly<{ n: 1 }>) { for (const row of this.draft.rows) row === item; }',
    '@Mutation() a(item: Item) { const { rows } = writable(this.draft); Object.is(rows[0], item); }',
    '@Mutation() a(item: Unknown) { log(item.id); this.draft.rows.find((row) => row === item); }',
    "@Mutation('a') a(item: Item, s?: State) { s!.rows.findIndex((row) => row === item); }",
    'a(item: Item) { this.mutate((draft) => draft.rows.some((row) => row === item)); }',
    'a(item: Item) { this.rows.update(1, (row) => (row.same = row.parent === item)); }',
    '@Mutation() a() { structuredClone(this.draft); }',
    '@Mutation() a() { const row = this.draft.rows.at(0); window.structuredClone(row); }',
  ])('finds %s', (member) => {
    expect(found(service(member))).toHaveLength(1);
  });

  it("knows a plain class's fields for drafts, only in a mutation", () => {
    const plain = (decorator: string, options = '') =>
      file(`class A { rows = []; constructor() { stateful(this, 'a'${options}); }
        ${decorator} a(item: Item) { this.rows = this.rows.filter((row) => row !== item); } }`);
    expect(found(plain('@Mutation()'))).toEqual(['row !== item']);
    expect([...found(plain('')), ...found(plain('@Mutation()', ", { except: ['rows'] }"))]).toEqual(
      [],
    );
  });

  it.each([
    '@Mutation() a(item: Item) { this.draft.rows.filter((row) => row.id !== item.id); }',
    '@Mutation() a(tag: string) { this.draft.tags.filter((each) => each !== tag); }',
    '@Mutation() a(tag: Unknown) { this.draft.tags.filter((each) => each !== tag && tag.length); }',
    '@Mutation() a(tag: Tag, size: Size) { this.draft.tag === tag || this.draft.size === size; }',
    '@Mutation() a(money: Money) { money.id; this.draft.all.filter((each) => each !== money); }',
    '@Mutation() a(peer: Peer) { this.draft.peers.filter((each) => each !== peer); }',
    '@Mutation() a(item: Item) { this.draft.rows.filter((row) => current(row) !== item); }',
    '@Mutation() a(item: Item) { this.draft.rows.indexOf(item); item === null; }',
    '@Mutation() a(item: Item) { this.state().rows.filter((row) => row !== item); }',
    '@Mutation() a() { const rows = this.draft.rows; rows.map((a: Item) => rows.find((b) => a === b)); }',
    '@Mutation() a() { const drop = (item: Item) => this.draft.rows.filter((row) => row !== item); }',
    '@Mutation() a(item: Item) { item = this.draft.rows[0]; this.draft.selected === item; }',
    '@Mutation() a(item: Item) { this.draft.last === item; } @Mutation() b() { this.a(this.draft.first); }',
    'private helper(item: Item) { this.draft.rows.filter((row) => row !== item); }',
    '@Mutation() a(item: Item, other?: Item) { structuredClone(other); other === item; }',
    '@Mutation() a() { structuredClone(current(this.draft)); structuredClone(this.state()); }',
  ])('passes %s', (member) => {
    const types = `type Tag = 'a' | 'b'; enum Size { S } class Money {} interface Peer { send(): void }`;
    expect(found(service(member, types))).toEqual([]);
  });

  it("passes another class's draft", () => {
    const code = 'class A { draft = {}; a(item: Item) { structuredClone(this.draft) === item; } }';
    expect(found(file(code))).toEqual([]);
  });

  describe('its fix', () => {
    const body = (row: string) => `class A extends IocService {
      @Mutation() a(item: { id: 1 }) { structuredClone(${row}); return ${row} === item; } }`;
    const core = (names: string) =>
      `import { ${names}IocService, Mutation } from 'ngx-ioc-state';\n`;
    const compat = core('').replace("state'", "state/compat'").replace('\n', '\r\n');

    it.each([
      [core(''), core('current, '), 'current'],
      [core('current as now, '), core('current as now, '), 'now'],
      [compat, `${compat}import { current } from 'ngx-ioc-state';\r\n`, 'current'],
    ])('calls current, and imports it once, after %s', (before, after, name) => {
      expect(fixed(before + body('this.draft.row'))).toBe(after + body(`${name}(this.draft.row)`));
    });

    it('is left out where that name is taken', () => {
      const code = `${core('')}const current = 1; ${body('this.draft.row')}`;
      expect([fixed(code), found(code).length]).toEqual([code, 2]);
    });
  });
});
