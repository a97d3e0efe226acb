import { PersistOptions } from 'ngx-ioc-state/persist';
import { BACKUP, KEY, MemoryStorage, stored, useTabs } from '../test/kit';

const newTab = useTabs(afterEach);
const empty = { items: [] as string[] };
const refuse = (): never => {
  throw new Error('Not like this');
};

describe('migrations', () => {
  const migrations = {
    2: (old: any) => ({ lines: old.text.split(',') }),
    3: (old: any) => ({ ...old, items: old.lines }),
  };

  it.each([
    ['version 1', stored({ text: 'a,b' })],
    ['version 2', stored({ lines: ['a', 'b'] }, 2)],
    ['a bare object', '{"text":"a,b"}'],
  ])('lead from %s to the current one, which is saved', async (_, text) => {
    const storage = new MemoryStorage(text);
    const notes = newTab().open(empty, { storage, keys: ['items'], version: 3, migrations });
    expect(notes.state()).toEqual({ items: ['a', 'b'] });
    await notes.saved.flush();
    expect(storage.texts.get(KEY)).toMatch(/^{"ioc":1,"version":3,"state":{"items":\["a","b"]}/);
  });

  it('get rich values, and may edit them in place', () => {
    const storage = new MemoryStorage(stored({ items: { $ioc: 'Set', value: ['a'] } }));
    const toList = (old: any) => Object.assign(old, { items: [...old.items.add('b')] });
    const notes = newTab().open(empty, { storage, version: 2, migrations: { 2: toList } });
    expect(notes.state().items).toEqual(['a', 'b']);
  });

  it('come before validate, which sees new defaults and whose result is used', () => {
    const storage = new MemoryStorage(stored({ lines: ['a'] }, 2));
    const validate = jest.fn(() => ({ items: ['checked'] }));
    const notes = newTab().open(
      { ...empty, added: 1, other: 2 },
      { storage, keys: ['items', 'added'], version: 3, migrations, validate },
    );
    expect(validate.mock.calls).toEqual([[{ items: ['a'], added: 1 }]]);
    expect(notes.state()).toEqual({ items: ['checked'], added: 1, other: 2 });
  });
});

describe('data that cannot be used', () => {
  const good = stored({ items: ['a'] });
  const cases: [string, string, string, PersistOptions<typeof empty>?][] = [
    ['cut short', good.slice(0, -4), 'UNREADABLE_DATA'],
    ['empty', '', 'UNREADABLE_DATA'],
    ['not an object', '[1]', 'UNREADABLE_DATA'],
    ['without a state', '{"ioc":1,"version":1}', 'UNREADABLE_DATA'],
    ['without a version', '{"ioc":1,"state":{}}', 'UNREADABLE_DATA'],
    ['with an unknown tag', stored({ items: { $ioc: 'List' } }), 'UNREADABLE_DATA'],
    ['with a bad date', stored({ items: { $ioc: 'Date', value: 'x' } }), 'UNREADABLE_DATA'],
    ['too deep', '['.repeat(2000), 'LIMIT_EXCEEDED'],
    ['invalid', good, 'INVALID_DATA', { validate: refuse }],
    ['not returned by validate', good, 'INVALID_DATA', { validate: () => undefined as never }],
    ['older, with no migration', good, 'MIGRATION_FAILED', { version: 2 }],
    ['failed by a migration', good, 'MIGRATION_FAILED', { version: 2, migrations: { 2: refuse } }],
    [
      'migrated by a promise',
      good,
      'MIGRATION_FAILED',
      { version: 2, migrations: { 2: async (old) => old } },
    ],
  ];

  it.each(cases.map(([name, text, code, options]) => ({ name, text, code, options })))(
    'is reported and kept aside when $name',
    async ({ text, code, options }) => {
      const storage = new MemoryStorage(text);
      const tab = newTab();
      const notes = tab.open(empty, { storage, ...options });
      await notes.saved.flush();
      expect([notes.state(), tab.codes, notes.saved.error()?.code]).toEqual([empty, [code], code]);
      expect(Object.fromEntries(storage.texts)).toEqual({ [KEY]: text, [BACKUP]: text });

      notes.edit({ items: ['new'] });
      await notes.saved.flush();
      expect([storage.state, storage.texts.get(BACKUP)]).toEqual([{ items: ['new'] }, text]);
    },
  );

  it.each([false, true])('is kept aside when a plugin refuses it (slow: %s)', async (slow) => {
    const storage = new MemoryStorage(good);
    if (slow) storage.intercept = async (_, perform) => perform();
    const tab = newTab();
    const notes = tab.open(empty, { storage, plugins: [{ beforeValueChange: refuse }] });
    await notes.saved.flush();
    expect([notes.state(), tab.codes]).toEqual([empty, ['INVALID_DATA']]);
    expect(Object.fromEntries(storage.texts)).toEqual({ [KEY]: good, [BACKUP]: good });
  });

  it('is not overwritten until its backup succeeds', async () => {
    const storage = new MemoryStorage('{"cut');
    const mend = storage.fail(`set ${BACKUP}`);
    const notes = newTab().open(empty, { storage });
    notes.edit({ items: ['new'] });
    await notes.saved.flush();
    expect([...storage.texts]).toEqual([[KEY, '{"cut']]);
    mend();
    await notes.saved.flush();
    expect([storage.state, storage.texts.get(BACKUP)]).toEqual([{ items: ['new'] }, '{"cut']);
  });

  it('moves earlier backups aside, and keeps the first two and the last two', () => {
    const storage = new MemoryStorage();
    for (const text of 'aabcdef') {
      storage.texts.set(KEY, text);
      newTab().open(empty, { storage });
    }
    const backups = [':1', ':2', ':3', ''].map((place) => storage.texts.get(BACKUP + place));
    expect(backups).toEqual(['a', 'b', 'e', 'f']);
  });

  it.each([stored({ items: { $ioc: 'Future' } }, 2), '{"ioc":2,"packed":"..."}'])(
    'is neither read nor overwritten when a newer release wrote it: %s',
    async (text) => {
      const storage = new MemoryStorage(text);
      const tab = newTab();
      const notes = tab.open(empty, { storage });
      expect(notes.state()).toEqual(empty);
      notes.edit({ items: ['old tab'] });
      await notes.saved.flush();
      window.dispatchEvent(new Event('pagehide'));
      expect([tab.codes, storage.writes]).toEqual([['NEWER_DATA'], 0]);
    },
  );
});

describe('defaults', () => {
  async function save<S extends object>(storage: MemoryStorage, defaults: S, edit: (s: S) => void) {
    const notes = newTab().open(defaults, { storage });
    notes.edit(edit);
    await notes.saved.flush();
  }

  it('fill the keys that a release adds, at any depth of plain objects', async () => {
    const storage = new MemoryStorage();
    await save(storage, { ui: { font: { size: 1 } }, rows: [{}] }, (s) => (s.ui.font.size = 2));
    const defaults = { ui: { font: { size: 1, bold: true }, wide: 1 }, rows: [{ a: 1 }], top: 1 };
    expect(newTab().open(defaults, { storage }).state()).toEqual({
      ui: { font: { size: 2, bold: true }, wide: 1 },
      rows: [{}],
      top: 1,
    });
  });

  it.each([false, true])('do not bring back what the user removed (slow: %s)', async (slow) => {
    const storage = new MemoryStorage();
    const defaults: { top?: number; ui: { a?: number; b?: number } } = { top: 1, ui: { a: 1 } };
    await save(storage, defaults, (s) => (delete s.top, delete s.ui.a));
    if (slow) storage.intercept = async (_, perform) => perform();
    const notes = newTab().open({ top: 1, ui: { a: 1, b: 2 } }, { storage });
    await notes.saved.flush();
    expect([notes.state(), storage.writes]).toStrictEqual([{ ui: { b: 2 } }, 1]);
  });

  it('stay removed after a save by a release that does not know them', async () => {
    const storage = new MemoryStorage();
    const newer: { ui: { a: number; b?: number } } = { ui: { a: 1, b: 1 } };
    await save(storage, newer, (s) => delete s.ui.b);
    await save(storage, { ui: { a: 1 } }, (s) => s.ui.a++);
    expect(newTab().open(newer, { storage }).state()).toEqual({ ui: { a: 2 } });
  });

  it('do not replace null, undefined, or a key that they lack', async () => {
    const storage = new MemoryStorage();
    const defaults: Record<string, unknown> = { a: { x: 1 }, b: 1 };
    await save(storage, defaults, (s) => Object.assign(s, { a: null, b: undefined, c: 1 }));
    expect(newTab().open(defaults, { storage }).state()).toStrictEqual({
      a: null,
      b: undefined,
      c: 1,
    });
  });
});
