import 'fake-indexeddb/auto';
import { indexedDb } from 'ngx-ioc-state/persist';
import { deserialize, serialize } from 'node:v8';
import { KEY, useTabs } from '../test/kit';

// jsdom lacks it, and the fake database needs it.
globalThis.structuredClone ??= (value) => deserialize(serialize(value));

const newTab = useTabs(afterEach);
const empty = { items: [] as string[] };

describe('indexedDb', () => {
  it('saves, loads with an early change on top, and clears', async () => {
    const first = newTab().open(empty, { storage: indexedDb() });
    first.edit((s) => void s.items.push('saved'));
    await first.saved.flush();

    const second = newTab().open(empty, { storage: indexedDb() });
    second.edit((s) => void s.items.push('early'));
    expect(second.saved.ready()).toBe(false);
    await second.saved.whenReady();
    expect(second.state().items).toEqual(['saved', 'early']);

    await second.saved.clear();
    expect(await indexedDb().getItem(KEY)).toBeUndefined();
  });

  it('runs in memory where the database cannot be opened', async () => {
    const open = jest.spyOn(indexedDB, 'open').mockImplementation(() => {
      throw new DOMException('Denied', 'SecurityError');
    });
    const tab = newTab();
    const notes = tab.open(empty, { storage: indexedDb(), key: 'blocked' });
    notes.edit((s) => void s.items.push('a'));
    await notes.saved.flush();
    expect([notes.state().items, tab.codes]).toEqual([['a'], ['STORAGE_FAILED']]);

    open.mockRestore();
    await notes.saved.flush();
    expect(await indexedDb().getItem('blocked')).toContain('"items":["a"]');
  });
});
