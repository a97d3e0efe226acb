import 'fake-indexeddb/auto';
import { provideIocState } from 'ngx-ioc-state';
import { indexedDb, persist, PersistOptions } from 'ngx-ioc-state/persist';
import { resetOn } from 'ngx-ioc-state/reset';
import { deserialize, serialize } from 'node:v8';
import { box, inContext, setUp } from '../../test/kit';
import { KEY, useTabs } from '../test/kit';

// jsdom lacks it, and the fake database needs it.
globalThis.structuredClone ??= (value) => deserialize(serialize(value));

const newTab = useTabs(afterEach);
afterEach(() => indexedDb().removeItem(KEY));
const empty = { items: [] as string[] };

async function open(options: PersistOptions<typeof empty> = {}) {
  const tab = newTab();
  const notes = tab.open(empty, { storage: indexedDb(), ...options });
  await notes.saved.whenReady();
  const add = (item: string) => notes.edit((s) => void s.items.push(item));
  return { tab, saved: notes.saved, add, items: () => notes.state().items };
}

/** Closes a page with an unsaved change, whose write the browser drops. */
async function closeWith(item: string, { tab, saved, add }: Awaited<ReturnType<typeof open>>) {
  const put = jest.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(() => {
    throw new Error('The page has gone');
  });
  const log = jest.spyOn(console, 'error').mockImplementation();
  add(item);
  window.dispatchEvent(new Event('pagehide'));
  tab.close();
  await saved.flush();
  put.mockRestore();
  log.mockRestore();
  expect(localStorage).toHaveLength(1);
}

describe('a last write that IndexedDB drops', () => {
  it('joins what is stored at the next visit, once', async () => {
    const [page, other] = [await open(), await open()];
    await closeWith('last', page);
    const [[name, text]] = Object.entries(localStorage);
    localStorage.clear();
    other.add('other');
    await other.saved.flush();

    localStorage.setItem(name, text);
    const next = await open();
    expect([next.items(), localStorage.length]).toEqual([['other', 'last'], 0]);
    const stored = await indexedDb().getItem(KEY);
    localStorage.setItem(name, text);
    await open();
    expect([await indexedDb().getItem(KEY), localStorage.length]).toEqual([stored, 0]);
  });

  it('is migrated', async () => {
    await closeWith('last', await open());
    const shout = ({ items }: typeof empty) => ({ items: items.map((item) => `${item}!`) });
    expect((await open({ version: 2, migrations: { 2: shout } })).items()).toEqual(['last!']);
  });

  it('is passed over if what it left is damaged', async () => {
    localStorage.setItem(`${KEY}:unsaved:a`, '{"ioc":1,"version":1,"state":{"saves":[{}]}}');
    const { items, tab } = await open();
    expect([items(), tab.errors]).toEqual([[], []]);
  });

  it('goes with clear()', async () => {
    const other = await open();
    await closeWith('last', await open());
    await other.saved.clear();
    expect([(await open()).items(), localStorage.length]).toEqual([[], 0]);
  });

  it('goes with a sign-out', async () => {
    await closeWith('last', await open());
    setUp(provideIocState({ plugins: [resetOn('out')] }));
    box('auth', { n: 0 }).edit({ n: 1 }, 'out');
    const notes = box('notes', empty);
    await inContext(() => persist(notes, { storage: indexedDb() })).whenReady();
    expect([notes.state(), Object.keys(localStorage)]).toEqual([empty, ['ngx-ioc-state:reset']]);
  });
});
