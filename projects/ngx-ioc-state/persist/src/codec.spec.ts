import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { KEY, MemoryStorage, stored, useTabs } from '../test/kit';

const newTab = useTabs(afterEach);
const defaults: { value: unknown } = { value: 'default' };

function save(value: unknown, storage = new MemoryStorage()) {
  const tab = newTab();
  const notes = tab.open(defaults, { storage });
  notes.edit({ value });
  void notes.saved.flush();
  tab.close();
  return { storage, errors: tab.errors };
}

function roundTrip(value: unknown) {
  const { storage, errors } = save(value);
  const tab = newTab();
  const loaded = tab.open(defaults, { storage }).state().value;
  tab.close();
  expect([...errors, ...tab.errors]).toEqual([]);
  return loaded;
}

/** Spells out what Jest's equality passes over: order, invalid dates and keys like `constructor`. */
function outline(value: unknown): unknown {
  if (typeof value !== 'object' || !value)
    return Object.is(value, -0) ? '-0' : `${typeof value} ${value}`;
  if (value instanceof Date) return ['Date', value.getTime()];
  const items = Symbol.iterator in value ? [...(value as [])] : Object.entries(value);
  return [Object.getPrototypeOf(value).constructor.name, ...items.map(outline)];
}

const nest = (levels: number, wrap: (inner: unknown) => unknown = (inner) => [inner]) =>
  Array.from({ length: levels }).reduce(wrap, 1);

describe('stored values', () => {
  const word = fc.constantFrom(
    '$ioc',
    'value',
    '__proto__',
    'constructor',
    'toJSON',
    'Date',
    'Map',
    'Set',
    'Object',
    'undefined',
    'number',
    'bigint',
    'NaN',
    '2026-03-01T09:30:00.000Z',
    '\\"[{',
    '\ud800',
  );
  const text = fc.oneof(word, fc.string({ unit: 'binary' }));
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(
        text,
        fc.double(),
        fc.bigInt(),
        fc.date(),
        fc.constantFrom(null, undefined, true, NaN, -0, Infinity),
      ),
      fc.array(tie('value'), { maxLength: 4 }),
      fc.array(tie('value'), { maxLength: 4 }).map((items) => new Set(items)),
      fc
        .array(fc.tuple(tie('value'), tie('value')), { maxLength: 3 })
        .map((pairs) => new Map(pairs)),
      fc.array(fc.tuple(text, tie('value')), { maxLength: 4 }).map(Object.fromEntries),
      fc.tuple(word, tie('value')).map(([$ioc, value]) => ({ $ioc, value })),
    ),
  }));

  it('come back as themselves, also those that look like tags', () => {
    fc.assert(
      fc.property(value, (given) => {
        expect(outline(roundTrip(given))).toEqual(outline(given));
      }),
      { numRuns: 500 },
    );
  });

  it.each([
    '2026-03-01T09:30:00.000Z',
    'Due 2026-03-01T09:30:00Z',
    '{"$ioc":"undefined"}',
    '['.repeat(1100),
  ])('keep a string a string (%#)', (note) => expect(roundTrip(note)).toBe(note));

  it('may share a part, or have a hole', () => {
    const shared = { at: new Date(0) };
    expect(roundTrip([shared, shared, new Array(1)])).toStrictEqual([shared, shared, [undefined]]);
  });

  const cycle: any = { rows: [] };
  cycle.rows.push({ parent: cycle });
  it.each([
    ['a function at value.rows.0.run', { rows: [{ run: () => 1 }] }],
    ['a symbol at value.0', [Symbol()]],
    ['an instance of URL at value.0.1', new Map([['a', new URL('http://localhost')]])],
    ['an instance of Uint8Array at value', new Uint8Array(1)],
    ['an instance of Moment at value', new (class Moment extends Date {})()],
    ['an instance of Rows at value', new (class Rows extends Array {})()],
    ['a cycle at value.rows.0.parent', cycle],
  ])('are refused with %s, and the last good copy stays', (problem, bad) => {
    const { storage, errors } = save(bad, new MemoryStorage(stored({ value: 'good' })));
    expect(errors.map(({ message }) => message)).toEqual([
      expect.stringContaining(`UNSTORABLE_VALUE: "ioc:notes" has ${problem}.`),
    ]);
    expect(storage.state).toEqual({ value: 'good' });
  });

  it('stop being an error once the bad value is gone', async () => {
    const notes = newTab().open(defaults);
    notes.edit({ value: Symbol() });
    await notes.saved.flush();
    expect(notes.saved.error()?.code).toBe('UNSTORABLE_VALUE');
    notes.edit(defaults);
    await notes.saved.flush();
    expect(notes.saved.error()).toBeUndefined();
  });

  it.each([
    ['arrays', 1000, undefined],
    ['sets', 500, (inner: unknown) => new Set([inner])],
    ['maps', 333, (inner: unknown) => new Map([[1, inner]])],
  ])('are saved only as deep as they can be read: %s, %d', (_, levels, wrap) => {
    const { storage } = save(roundTrip(nest(levels, wrap)));
    expect(storage.texts.get(KEY)).toBe(save(nest(levels, wrap)).storage.texts.get(KEY));
    expect(save(nest(levels + 1, wrap)).errors).toMatchObject([{ code: 'LIMIT_EXCEEDED' }]);
  });

  it('are not saved past 64 MB', () => {
    const { storage, errors } = save('x'.repeat(2 ** 26));
    expect([errors[0].code, storage.writes]).toEqual(['LIMIT_EXCEEDED', 0]);
  });

  it.each([
    '{"__proto__":{"admin":1},"value":{"__proto__":{"admin":1},"constructor":{"prototype":{"admin":1}}}}',
    '{"ioc":1,"version":1,"state":{"value":{"__proto__":{"$ioc":"Object","value":[["admin",1]]}}},"removed":[["__proto__","admin"]],"revisions":{"__proto__":1}}',
  ])('treat __proto__ as a key like any other (%#)', async (text) => {
    const storage = new MemoryStorage(text);
    const notes = newTab().open({ value: { a: 1 }, n: 0 }, { storage });
    notes.edit({ n: 1 });
    await notes.saved.flush();
    for (const object of [{}, notes.state(), notes.state().value])
      expect('admin' in object).toBe(false);
    expect(storage.texts.get(KEY)).toContain('"value":{"__proto__":{"admin":1}');
  });

  it('are not taken for tags in a bare object', () => {
    const storage = new MemoryStorage('{"value":{"$ioc":"undefined"}}');
    expect(newTab().open(defaults, { storage }).state().value).toEqual({ $ioc: 'undefined' });
  });
});

describe('format 1', () => {
  const text = readFileSync(join(__dirname, '../fixtures/stored-format-1.json'), 'utf8').trim();
  const state = {
    title: 'Café 日本語 😀',
    stamp: '2026-03-01T09:30:00.000Z',
    due: new Date(Date.UTC(2026, 2, 1, 9, 30)),
    never: new Date(NaN),
    tags: new Set(['a', 1]),
    byId: new Map<unknown, unknown>([
      [1, { done: true }],
      ['1', null],
    ]),
    big: -12345678901234567890n,
    odd: [undefined, NaN, Infinity, -Infinity, -0],
    lookalike: { $ioc: 'Date', value: 'soon' },
    columns: { todo: 1 },
  };

  it('is read from the committed fixture', () => {
    const storage = new MemoryStorage(text);
    const notes = newTab().open({ columns: { todo: 0, done: 0 } }, { storage, version: 2 });
    expect(outline({ ...state, ...notes.state() })).toEqual(outline(state));
    expect(Object.keys(notes.state())).toHaveLength(Object.keys(state).length);
  });

  it('is written exactly as the fixture has it', async () => {
    const storage = new MemoryStorage();
    const notes = newTab().open(
      { ...state, title: '', columns: { todo: 0, done: 0 } as object },
      { storage, version: 2 },
    );
    notes.edit({ title: state.title, columns: state.columns });
    await notes.saved.flush();
    expect(storage.texts.get(KEY)).toBe(text);
  });
});
