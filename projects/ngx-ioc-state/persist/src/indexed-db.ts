import { Outbox } from './outbox';
import { PersistStorage } from './persist-types';
import { EXTRAS, Extras, Transact } from './storage';

const DATABASE = 'ngx-ioc-state';
const STORE = 'states';

/**
 * A storage for data that outgrows `localStorage`: the store `states` of the IndexedDB database
 * `ngx-ioc-state`. It is read asynchronously.
 *
 * @example
 * readonly saved = persist(this, { storage: indexedDb() });
 */
export function indexedDb(): PersistStorage {
  let connection: Promise<IDBDatabase> | undefined;
  const lost = (): void => (connection = undefined);

  const begin = async (mode: IDBTransactionMode): Promise<IDBObjectStore> => {
    try {
      return (await (connection ??= connect(lost))).transaction(STORE, mode).objectStore(STORE);
    } catch (error) {
      lost();
      throw error;
    }
  };

  const request = async <T>(
    mode: IDBTransactionMode,
    ask: (store: IDBObjectStore) => IDBRequest<T>,
  ): Promise<T> => {
    const store = await begin(mode);
    const asked = ask(store);
    // An automatic commit waits for the page to hear back, which a closing or frozen one does not.
    store.transaction.commit();
    await ending(store.transaction);
    return asked.result;
  };

  const transact: Transact = async (key, update) => {
    const store = await begin('readwrite');
    const { transaction } = store;
    let thrown: unknown;
    let resumed: Promise<unknown> | undefined;
    // Between its read and its write, a frozen page would hold up every other tab.
    const stepAside = (): void => {
      resumed = new Promise((go) => document.addEventListener('resume', go, { once: true }));
      transaction.abort();
    };
    const stopListening = (): void => globalThis.document?.removeEventListener('freeze', stepAside);
    globalThis.document?.addEventListener('freeze', stepAside);

    const read = store.get(key);
    read.onsuccess = () => {
      stopListening();
      try {
        const text = update(read.result);
        if (text !== undefined) store.put(text, key);
        transaction.commit();
      } catch (error) {
        thrown = error;
        transaction.abort();
      }
    };
    return ending(transaction).catch((error) => {
      stopListening();
      if (resumed) return resumed.then(() => transact(key, update));
      throw thrown ?? error;
    });
  };

  const storage: PersistStorage = {
    getItem: (key) => request('readonly', (store) => store.get(key)),
    setItem: (key, text) => request('readwrite', (store) => store.put(text, key)),
    removeItem: (key) => request('readwrite', (store) => store.delete(key)),
  };
  const extras: Extras = { ...storage, transact, Outbox };
  return Object.assign(storage, { [EXTRAS]: extras });
}

function connect(lost: () => void): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(DATABASE);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    request.onerror = () => reject(request.error);
    request.onsuccess = () => {
      const database = request.result;
      // An open connection would block `deleteDatabase`.
      database.onversionchange = database.onclose = () => {
        database.close();
        lost();
      };
      resolve(database);
    };
  });
}

function ending(transaction: IDBTransaction): Promise<unknown> {
  return new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
}
