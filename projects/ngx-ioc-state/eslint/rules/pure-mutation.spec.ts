/** @jest-environment node */
import { file, linterFor, service } from '../test/lint';

const { found, fixed, messages } = linterFor('pure-mutation');

describe('pure-mutation', () => {
  it.each([
    ['Date.now()', 'reads the time'],
    ['new Date()', 'reads the time'],
    ['window.performance.now()', 'reads the time'],
    ['Temporal.Now.instant()', 'reads the time'],
    ['Math.random()', 'reads a random value'],
    ['globalThis.crypto.randomUUID()', 'reads a random value'],
    ['uuid()', 'reads a random value'],
    ['setTimeout(() => Date.now())', 'starts a timer'],
    ["fetch('/a')", 'starts a request'],
    ["new WebSocket('/a')", 'starts a request'],
    ["this.http.post('/a', 1)", 'starts a request'],
    ['this.api.save().pipe(first()).subscribe()', 'starts a request'],
    ["this.router?.navigateByUrl('/')", 'starts a navigation'],
    ["location.href = '/'", 'starts a navigation'],
    ['this.newId()', 'reads a random value'],
    ['stamp()', 'reads the time'],
  ])('says that %s %s', (code, text) => {
    const source = service(
      `api = inject(Api); newId() { return this.newId() ?? Math.random(); }
       @Mutation() add() { ${code}; }`,
      `import { v4 as uuid } from 'uuid';
       const stamp = () => now(); function now() { return Date.now(); }
       class Api { constructor(private http: HttpClient) {} save() { return this.http.put('/'); } }`,
    );
    expect(found(source)).toEqual([code]);
    expect(messages(source)[0].message).toContain(`${text} in a mutation`);
  });

  it.each([
    "@Mutation('classic') add(s?: State) { s.at = Date.now(); }",
    '@Mutation() add(at = Date.now()) {}',
    '@Mutation() add() { this.draft.rows.forEach((row) => (row.at = Date.now())); }',
    '@Mutation() add() { this.mutate((draft) => (draft.at = Date.now())); }',
    'add() { this.mutate((draft) => (draft.at = Date.now())); }',
    'add() { stateOf(this).mutate(function (draft) { draft.at = Date.now(); }); }',
    'add() { this.rows.update(1, (row) => (row.at = Date.now())); }',
    'add() { this.page.update((page) => (page.at = Date.now())); }',
    'add() { receive(this, () => this.set(Date.now())); }',
    'add(run: ActionRun) { run.optimistic(() => this.set(Date.now())); }',
    "a = action(this, 'a', (r) => r.receive(() => this.set(Date.now())));",
    "a = action(this, 'a', save, { optimistic: () => this.set(Date.now()) });",
    "a = action(this, 'a', save, { optimistic() { cart.set(Date.now()); } });",
    "q = pagedQuery(this, 'q', load, { receive: () => this.set(Date.now()) });",
  ])('looks inside %s', (member) => {
    expect(found(service(member))).toEqual(['Date.now()']);
  });

  it('knows the library under other names, and in a plain class', () => {
    const code = `import { Mutation as Change } from 'ngx-ioc-state/compat';
      import * as ioc from 'ngx-ioc-state';
      class A { @Change('a') a() { Date.now(); } @ioc.Mutation() b() { Math.random(); } }`;
    expect(found(code)).toEqual(['Date.now()', 'Math.random()']);
  });

  it.each([
    '@Mutation() add(at: number) { this.draft.at = new Date(at); Date.parse(at); Math.max(at); }',
    '@Mutation() add(Date: Clock, fetch: Getter) { Date.now(); fetch(); }',
    '@Mutation() add() { this.draft.format = () => Date.now(); }',
    "@Mutation() add() { console.log('added', Date.now()); }",
    '@Mutation() add() { this.draft.history.back(); this.draft.location.href = 1; }',
    '@Mutation() add() { this.rows.get(1); this.cache.get(1); this.wizard.navigate(1); }',
    '@Mutation() add() { this.lists.find(1).subscribe(user); }',
    '@Mutation() add() { this.router.createUrlTree([]); }',
    'add() { this.set(Date.now()); this.mutate({ at: Date.now() }); }',
    'add() { this.rows.update(1, { at: Date.now() }); }',
    'n = signal(0); add() { this.n.update(() => Math.random()); }',
    'add() { socket.receive(async () => Date.now()); this.apollo.mutate(() => Date.now()); }',
    'options = { optimistic: () => Date.now(), async receive() {} };',
    "@OnMutation('a') async react() { await fetch('/a'); }",
    "a = action(this, 'a', async (run) => { const at = Date.now(); run.optimistic(() => this.set(at)); });",
    "a = action(this, 'a', (run, peer) => peer.receive(() => Date.now()), { onSuccess: () => Date.now() });",
  ])('passes %s', (member) => {
    expect(found(service(member))).toEqual([]);
  });

  it("passes another library's Mutation, and a class's own mutate", () => {
    const graph = `import { Mutation } from '@nestjs/graphql';
      class A extends B { @Mutation() async a() { this.mutate(() => Date.now()); } }`;
    const own = file('class A { mutate(f) {} a() { this.mutate(() => Date.now()); } }');
    expect([...found(graph), ...found(own)]).toEqual([]);
  });

  it.each([
    ['@Mutation() private async add() { n++; }', '@Mutation() private add() { n++; }'],
    [
      'add() { this.mutate(async (d) => { d.n++; }); }',
      'add() { this.mutate((d) => { d.n++; }); }',
    ],
    ['@Mutation() async add() { await save(); }', undefined],
    ['@Mutation() async add() { return save(); }', undefined],
    ['@Mutation() async add(): Promise<void> {}', undefined],
    ['add() { receive(this, async () => save()); }', undefined],
  ])('finds async in %s, and drops it only where it does nothing', (before, after) => {
    expect(found(service(before))).toEqual(['async']);
    expect(fixed(service(before))).toBe(service(after ?? before));
  });
});
