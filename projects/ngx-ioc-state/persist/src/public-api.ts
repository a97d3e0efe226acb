export type { Snapshot } from './format';
export { indexedDb } from './indexed-db';
export { persist } from './persist';
export type { Codec, Migration, Persisted, PersistOptions, PersistStorage } from './persist-types';
export { getSnapshot, restoreSnapshot } from './snapshot';

// For the entry point `/ssr`. These names promise nothing.
export { decode as ɵdecode, encode as ɵencode } from './codec';
export { ABSENT as ɵABSENT } from './entries';
export { restoreEntries as ɵrestoreEntries } from './restore-entries';
