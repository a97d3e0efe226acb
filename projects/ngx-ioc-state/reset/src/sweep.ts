import { isStale, mainKeyOf, Notice } from './notice';

const DATABASE = 'ngx-ioc-state';
const STORE = 'states';

function staleKeys(notice: Notice, texts: ReadonlyMap<string, unknown>): string[] {
  return [...texts.keys()].filter((key) => {
    const main = mainKeyOf(key) === key ? undefined : texts.get(mainKeyOf(key));
    return isStale(notice, key, texts.get(key), true, main);
  });
}

export function sweepWebStorage(notice: Notice, storage: Storage): void {
  const keys = Array.from({ length: storage.length }, (_, index) => storage.key(index)!);
  const texts = new Map(keys.map((key) => [key, storage.getItem(key)]));
  for (const key of staleKeys(notice, texts)) storage.removeItem(key);
}

/** One transaction reads and removes, so it cannot take what the next user saves meanwhile. */
export function sweepIndexedDb(notice: Notice): Promise<void> {
  return new Promise((resolve, reject) => {
    if (typeof indexedDB === 'undefined') return resolve();
    const request = indexedDB.open(DATABASE);
    let isAbsent = false;
    request.onupgradeneeded = () => {
      // An app that has no such database must not get one.
      isAbsent = true;
      request.transaction!.abort();
    };
    request.onerror = (event) => {
      event.preventDefault();
      if (isAbsent) resolve();
      else reject(request.error);
    };
    request.onsuccess = () => {
      const database = request.result;
      if (database.objectStoreNames.contains(STORE)) {
        const transaction = database.transaction(STORE, 'readwrite');
        transaction.oncomplete = () => resolve();
        transaction.onabort = () => reject(transaction.error);
        sweepStore(notice, transaction.objectStore(STORE));
      } else {
        resolve();
      }
      // This waits for the transaction.
      database.close();
    };
  });
}

function sweepStore(notice: Notice, store: IDBObjectStore): void {
  const keys = store.getAllKeys();
  const values = store.getAll();
  values.onsuccess = () => {
    const texts = new Map(keys.result.map((key, index) => [String(key), values.result[index]]));
    for (const key of staleKeys(notice, texts)) store.delete(key);
  };
}
