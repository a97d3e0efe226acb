/** @jest-environment node */
import { file, linterFor, service } from '../test/lint';

const { found, fixed, messages } = linterFor('cancellable-await');
const body = (code: string) => service(`load = action(this, 'load', async (run) => { ${code} });`);

describe('cancellable-await', () => {
  it.each([
    'const rows = await list(); this.rows.set(rows);',
    'this.mutate({ rows: await list() });',
    'await list(); if (ok) this.set(1);',
    'try { await list(); } finally { log(); } this.set(1);',
    'for (const row of await list()) this.rows.add(row);',
    'if (await list()) stateOf(other).reset();',
    'const rows = await list(); rows.forEach((row) => this.rows.upsert(row));',
    'await list(); receive(this, () => this.set(1));',
    'await list(); run.receive(() => this.set(1)); this.set(2);',
    'const user = await run.call(me()); await list(); this.set(user);',
  ])('finds %s', (code) => {
    expect(found(body(code))).toEqual(['await list()']);
  });

  it("looks in a query's body, and knows a plain class's assignment", () => {
    const inQuery = "q = query(this, 'q', async () => { await list(); this.set(1); });";
    const plain = `class A { rows = []; busy = signal(0); constructor() { stateful(this, 'a'); }
      a = action(this, 'a', async () => { this.rows = await list(); this.busy = await other(); }); }`;
    expect([...found(service(inQuery)), ...found(file(plain))]).toEqual([
      'await list()',
      'await list()',
    ]);
  });

  it.each([
    'this.rows.set(await run.call(list()));',
    'this.set(await Promise.all([run.call(a()), run.call(b())]));',
    'const request = run.call(list()); this.set(await request);',
    'this.set(await this.confirm(run, list()));',
    'const response = await fetch(url, { signal: run.abortSignal }); this.set(await response.json());',
    'const { abortSignal } = run; this.set(await fetch(url, { signal: abortSignal }));',
    'const rows = await list(); run.receive(() => this.rows.set(rows));',
    'await ask(); run.optimistic(() => this.set(1));',
    'await list(); if (run.abortSignal.aborted) return; this.set(1);',
    'const token = await login(); this.set(await run.call(list(token)));',
    'this.set(1); return await list();',
    'if (quick) { await list(); return; } this.set(1);',
    'if (quick) await list(); else this.set(1);',
    'switch (kind) { case 1: await list(); break; default: this.set(1); }',
    'try { await list(); } finally { this.set(false); }',
    'await list(); this.router.navigate([]); this.rows.get(1); cache.set(1, 2);',
    'await list(); button.onclick = () => this.set(1);',
    'const later = async () => { await list(); this.set(1); };',
  ])('passes %s', (code) => {
    expect(found(body(code))).toEqual([]);
  });

  it('passes an ordinary async method, and a run that was taken apart', () => {
    const members = `async load() { this.set(await list()); }
      a = action(this, 'a', async ({ call }) => this.set(await call(list())));`;
    expect(found(service(members))).toEqual([]);
  });

  it('suggests run.call, but does not apply it', () => {
    const code = body('this.set(await list());');
    const { range, text } = messages(code)[0].suggestions![0].fix;
    expect(code.slice(0, range[0]) + text + code.slice(range[1])).toBe(
      body('this.set(await run.call(list()));'),
    );
    expect(fixed(code)).toBe(code);
  });
});
