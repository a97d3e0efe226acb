import { createStore, del, get, promisifyRequest } from 'idb-keyval';
import { PersistStorage } from './persist-types';
import { BROWSER_ONLY } from './storage';

/**
 * A storage for data that outgrows `localStorage`: the store `states` of the IndexedDB database
 * `ngx-ioc-state`. It is read asynchronously.
 *
 * @example
 * readonly saved = persist(this, { storage: indexedDb() });
 */
export function indexedDb(): PersistStorage {
  const store = createStore('ngx-ioc-state', 'states');
  const storage: PersistStorage = {
    getItem: (key) => get<string>(key, store),
    setItem: (key, text) =>
      store('readwrite', (states) => {
        states.put(text, key);
        // An automatic commit waits for the page to hear back, which a closing page never does.
        states.transaction.commit();
        return promisifyRequest(states.transaction);
      }),
    removeItem: (key) => del(key, store),
  };
  return Object.assign(storage, { [BROWSER_ONLY]: true });
}
