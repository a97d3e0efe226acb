import { action } from 'ngx-ioc-state';
import { getSnapshot, restoreSnapshot } from 'ngx-ioc-state/persist';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { TextDecoder } from 'node:util';
import { collect, inProduction, thrownBy } from '../../test/kit';
import { MemoryStorage, stored, Tab, travel, useTabs } from '../test/kit';

// jsdom lacks it.
Object.assign(globalThis, { TextDecoder });

const newTab = useTabs(afterEach);
const file = readFileSync(join(__dirname, '../fixtures/snapshot.json'), 'utf8');
const items = ['Crème brûlée à 5 €', 'Größe: 1,5 m', 'two\nlines'];
const settings = {
  name: 'Zoë',
  seen: new Date(Date.UTC(2026, 2, 1, 9, 30)),
  panels: { left: true, top: 1 },
};

const openNotes = (tab: Tab, storage: MemoryStorage | null = null) =>
  tab.open(
    { items: [] as unknown[], busy: false },
    { storage, keys: ['items'], version: 2, migrations: { 2: (old) => ({ items: old.lines }) } },
  );
const openSettings = (tab: Tab, options = {}) =>
  tab.open(
    { name: '', panels: { left: false, right: true, top: 1 } },
    { storage: null, ...options },
    'settings',
  );
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

describe('getSnapshot', () => {
  it('is a JSON value of the live services’ persisted keys, with their versions', () => {
    const tab = newTab();
    openNotes(tab).edit({ items: [1n], busy: true });
    expect(getSnapshot(tab.store)).toStrictEqual({
      ioc: 1,
      parts: { 'ioc:notes': { version: 2, state: { items: [{ $ioc: 'bigint', value: '1' }] } } },
    });
    tab.close();
    expect(getSnapshot(tab.store).parts).toEqual({});
  });

  it('leaves out optimistic changes and time travel', () => {
    const tab = newTab();
    const notes = tab.open({ a: 0, b: 0 }, { storage: null });
    travel(tab, { a: 1 });
    void tab.run(() =>
      action(notes, 'notes.set', (run) => {
        run.optimistic(() => notes.edit({ b: 1 }));
        return new Promise(() => undefined);
      }),
    )();
    expect(getSnapshot(tab.store).parts['ioc:notes'].state).toEqual({ a: 0, b: 0 });
  });

  it('does not pass defaults off as the data of a service that is still loading', () => {
    const storage = new MemoryStorage();
    storage.hold('get');
    const tab = newTab();
    openNotes(tab, storage);
    expect(thrownBy(() => getSnapshot(tab.store)).message).toContain('is still loading');
  });
});

describe('restoreSnapshot', () => {
  it.each<[string, Parameters<typeof restoreSnapshot>[1]]>([
    ['a value', JSON.parse(file)],
    ['text', file],
    ['text with a byte-order mark', `\ufeff${file}`],
    ['compact text', JSON.stringify(JSON.parse(file))],
    ['an ArrayBuffer', new Uint8Array(Buffer.from(file)).buffer],
    ['part of a buffer', Buffer.from(`xx${file}`).subarray(2)],
    ['UTF-8 with a mark and CRLF', Buffer.from(`\ufeff${file.replaceAll('\n', '\r\n')}`)],
    ['UTF-16 LE', utf16(`\ufeff${file}`)],
    ['UTF-16 BE', utf16(`\ufeff${file}`).swap16()],
    ['UTF-16 LE with no mark', utf16(file)],
    ['UTF-16 BE with no mark', utf16(file).swap16()],
  ])('migrates and applies the committed fixture as %s', (_, source) => {
    const tab = newTab();
    const services = [openNotes(tab), openSettings(tab)];
    restoreSnapshot(tab.store, source);
    expect(services.map((service) => service.state())).toEqual([{ items, busy: false }, settings]);
  });

  it.each(['日本語 Ελληνικά עברית 😀', 'already lost: \ufffd'])(
    'keeps "%s" through a file',
    (name) => {
      const [from, to] = [newTab(), newTab()];
      openSettings(from).edit({ name });
      const text = JSON.stringify(getSnapshot(from.store));
      const target = openSettings(to);
      restoreSnapshot(to.store, Buffer.from(text));
      expect(target.state().name).toBe(name);
    },
  );

  const legacy = Buffer.from(file, 'latin1');
  const withPart = (part: unknown) =>
    JSON.stringify({ ioc: 1, parts: { ...JSON.parse(file).parts, 'ioc:settings': part } });
  it.each<[string, unknown, string]>([
    ['a legacy code page', legacy, 'Windows-1252'],
    ['a legacy code page, read as UTF-8', legacy.toString(), 'Windows-1252'],
    ['UTF-16, read as UTF-8', utf16(`\ufeff${file}`).toString(), 'wrong encoding'],
    ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0]), 'UTF-32'],
    ['an empty file', new ArrayBuffer(0), 'is empty'],
    ['nothing', undefined, 'is empty'],
    ['half a file', file.slice(0, 200), 'cut short or not JSON'],
    ['other JSON', '{"name":"app"}', 'not a snapshot'],
    ['a File', new File([file], 'data.json'), 'await file.arrayBuffer()'],
    ['a newer format', '{"ioc":2}', 'newer release'],
    ['a newer part', withPart({ version: 9, state: {} }), '"ioc:settings" is from a newer release'],
    ['a damaged part', withPart(null), '"ioc:settings" is damaged'],
    ['a damaged date', file.replace('2026-03', 'March?-33'), 'tagged "Date" is not valid'],
    ['a damaged part that would wait', '{"ioc":1,"parts":{"x":{"version":1}}}', '"x" is damaged'],
    ['an invalid part', withPart({ version: 1, state: { name: 1 } }), 'not valid: Bad name'],
    ['too many bytes', new Uint8Array(2 ** 26 + 1), 'larger than 64 MB'],
    ['too much text', ' '.repeat(2 ** 26 + 1), 'larger than 64 MB'],
    ['too deep a text', '['.repeat(1e6), '1,000 levels'],
    ['too deep a value', Array.from({ length: 1e5 }).reduce((inner) => [inner], 1), '1,000 levels'],
  ])('refuses %s, says why in production too, and changes nothing', (_, source, reason) => {
    const tab = newTab();
    const validate = (data: any) => {
      if (typeof data.name !== 'string') throw new Error('Bad name');
      return data;
    };
    openNotes(tab);
    openSettings(tab, { validate });
    const before = getSnapshot(tab.store);
    const error = inProduction(() => thrownBy(() => restoreSnapshot(tab.store, source as string)));
    expect(error.message).toContain(reason);
    expect(getSnapshot(tab.store)).toEqual(before);
  });

  it('changes and saves nothing when a plugin refuses one part', async () => {
    const storage = new MemoryStorage();
    const tab = newTab();
    const notes = openNotes(tab, storage);
    const beforeValueChange = () => {
      throw new Error('Locked');
    };
    openSettings(tab, { plugins: [{ beforeValueChange }] });
    const before = getSnapshot(tab.store);
    const snapshot = JSON.parse(file);
    snapshot.parts.lazy = { version: 1, state: {} };
    expect(() => restoreSnapshot(tab.store, snapshot)).toThrow('Locked');
    await notes.saved.flush();
    expect([getSnapshot(tab.store), storage.writes]).toEqual([before, 0]);
  });

  it('is one commit, replaces every persisted key, and is saved', async () => {
    const storage = new MemoryStorage();
    const tab = newTab();
    const notes = openNotes(tab, storage);
    const other = openSettings(tab);
    other.edit({ extra: 1 } as object);
    const seen = collect(
      tab.store.listen((all) => `${all['notes'].items.length} ${all['settings'].name}`),
    );
    restoreSnapshot(tab.store, file);
    await notes.saved.flush();
    expect([seen, storage.state, other.state()]).toStrictEqual([
      ['0 ', '3 Zoë'],
      { items },
      settings,
    ]);
  });

  it.each([false, true])(
    'keeps a part for its service, over its storage (slow: %s)',
    async (slow) => {
      const storage = new MemoryStorage(stored({ items: ['stored'] }, 2));
      if (slow) storage.intercept = async (_, perform) => perform();
      const tab = newTab();
      restoreSnapshot(tab.store, file);
      expect(getSnapshot(tab.store)).toEqual(JSON.parse(file));

      const notes = openNotes(tab, storage);
      await notes.saved.flush();
      expect([notes.state().items, storage.state]).toEqual([items, { items }]);
      expect(getSnapshot(tab.store).parts['ioc:notes'].version).toBe(2);
    },
  );

  it('reports a waiting part that its service cannot use, and loads from storage', () => {
    const tab = newTab();
    restoreSnapshot(tab.store, { ioc: 1, parts: { 'ioc:notes': { version: 9, state: {} } } });
    const notes = openNotes(tab, new MemoryStorage(stored({ items: ['stored'] }, 2)));
    expect([notes.state().items, tab.codes]).toEqual([['stored'], ['NEWER_DATA']]);
  });

  it('keeps waiting parts to their own application', () => {
    restoreSnapshot(newTab().store, file);
    expect(openNotes(newTab()).state().items).toEqual([]);
  });
});
