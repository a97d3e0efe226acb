import 'fake-indexeddb/auto';
import { provideIocState } from 'ngx-ioc-state';
import { indexedDb } from 'ngx-ioc-state/persist';
import { resetOn } from 'ngx-ioc-state/reset';
import { deserialize, serialize } from 'node:v8';
import { box, setUp } from '../../test/kit';

// jsdom lacks it, and the fake database needs it.
globalThis.structuredClone ??= (value) => deserialize(serialize(value));

const NOTICE = 'ngx-ioc-state:reset';
const text = (name: string, on = 'remove', epoch = 0) =>
  JSON.stringify({ ioc: 1, version: 1, state: {}, reset: { name, on, epoch } });
const OLD = JSON.stringify({ ioc: 1, version: 1, state: {} });

const GOES = {
  'ioc:editor': text('editor'),
  'ioc:editor:backup': 'damaged',
  'ioc:editor:backup:1': OLD,
  'ioc:legacy': OLD,
  'ioc:orphan:backup': 'damaged',
  custom: text('notes'),
  'custom:backup': 'damaged',
};
const STAYS = {
  'ioc:theme': OLD,
  'ioc:theme:backup': 'damaged',
  'theme under another key': text('theme'),
  'by key': text('other'),
  'ioc:drafts': text('drafts', 'keep'),
  'ioc:drafts:backup': 'damaged',
  'custom, from before rules were recorded': OLD,
  'another library': '{"reset":{"on":"remove"}}',
  'another library:backup': 'x',
};

const open = () =>
  setUp(provideIocState({ plugins: [resetOn('signOut', { keep: ['theme', 'by key'] })] }));
const keysOf = (storage: Storage) =>
  Object.keys(storage)
    .filter((key) => key !== NOTICE)
    .sort();
const fill = (storage: { setItem(key: string, text: string): unknown }) =>
  Promise.all(
    Object.entries({ ...GOES, ...STAYS }).map(([key, value]) => storage.setItem(key, value)),
  );
async function untilSwept() {
  while (!localStorage.getItem(NOTICE)!.includes('swept'))
    await new Promise((go) => setTimeout(go));
}

afterEach(() => {
  localStorage.clear();
  sessionStorage.clear();
});

it('creates no database in an app that has none', async () => {
  const { store, errors } = open();
  store.dispatch('signOut');
  await untilSwept();
  expect([await indexedDB.databases(), errors]).toEqual([[], []]);
});

it('removes what services that were never created have stored, and nothing else', async () => {
  const database = indexedDb();
  for (const storage of [localStorage, sessionStorage, database]) await fill(storage);
  const { store, errors } = open();
  store.dispatch('signOut');
  expect([localStorage, sessionStorage].map(keysOf)).toEqual(
    Array(2).fill(Object.keys(STAYS).sort()),
  );
  await untilSwept();
  for (const key of Object.keys(GOES)) expect(await database.getItem(key)).toBeUndefined();
  for (const [key, value] of Object.entries(STAYS)) expect(await database.getItem(key)).toBe(value);
  expect(errors).toEqual([]);
});

it('finishes a sweep that a closing page began, and spares what the next user has saved', async () => {
  const database = indexedDb();
  localStorage.setItem(NOTICE, JSON.stringify({ epoch: 5, keep: [] }));
  await database.setItem('ioc:old', text('old'));
  await database.setItem('ioc:new', text('new', 'remove', 5));
  await database.setItem('ioc:new:backup', text('new'));
  open();
  await untilSwept();
  const keys = ['ioc:old', 'ioc:new', 'ioc:new:backup'];
  expect(await Promise.all(keys.map(async (key) => !!(await database.getItem(key))))).toEqual([
    false,
    true,
    false,
  ]);
});

it.each([
  ['hears of it', () => window.dispatchEvent(new StorageEvent('storage', { key: NOTICE }))],
  ['comes back from the cache', () => window.dispatchEvent(new Event('pageshow'))],
  ['thaws', () => document.dispatchEvent(new Event('resume'))],
])('another tab that %s resets its memory and session, once, and nothing shared', (_, wake) => {
  const { types } = open();
  const user = box('user', { name: '' });
  user.edit({ name: 'ann' });
  for (const storage of [localStorage, sessionStorage]) storage.setItem('ioc:user', OLD);
  localStorage.setItem(NOTICE, JSON.stringify({ epoch: 5, keep: [], swept: true }));
  wake();
  wake();
  expect([user.state().name, types()]).toEqual(['', ['user.mutate', 'ioc.reset']]);
  expect([localStorage, sessionStorage].map(keysOf)).toEqual([['ioc:user'], []]);
});

it('a tab that was elsewhere at the time drops its session storage when it starts', () => {
  sessionStorage.setItem('ioc:user', text('user'));
  localStorage.setItem(NOTICE, JSON.stringify({ epoch: 5, keep: [], swept: true }));
  expect([open().types(), keysOf(sessionStorage)]).toEqual([[], []]);
});
