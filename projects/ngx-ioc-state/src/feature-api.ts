// All that this package's own entry points may use of the core, as docs/architecture.md describes.
// These names promise nothing to users.

// One state.
export {
  type Commit as ɵCommit,
  type NamedState as ɵState,
  requireState as ɵrequireState,
  type Write as ɵWrite,
} from './store/named-state';
export {
  cargoOf as ɵcargoOf,
  claimsOn as ɵclaimsOn,
  companionOf as ɵcompanionOf,
} from './store/companion';
export { editCopy as ɵeditCopy } from './store/edit-copy';
export { ambientInjector as ɵambientInjector } from './store/injector';
export { ItemReaders as ɵItemReaders } from './store/item-readers';
export { registerState as ɵregisterState } from './store/register-state';
export { restore as ɵrestore, restoreAtStartup as ɵrestoreAtStartup } from './store/restore';
export type { DeclaresState as ɵDeclaresState } from './store/state-owner';

// The application.
export { ActiveRuns as ɵRuns } from './actions/active-runs';
export { openRead as ɵopenRead } from './actions/open-read';
export type { Run as ɵRun } from './actions/run';
export { startRun as ɵstartRun } from './actions/start-run';
export { Journal as ɵJournal } from './replay/journal';
export {
  type Cache as ɵCache,
  type CacheEntry as ɵCacheEntry,
  caches as ɵcaches,
} from './store/caches';
export { Engine as ɵEngine } from './store/engine';
export { resets as ɵresets } from './store/resets';
export { markResult as ɵmarkResult, toResult as ɵtoResult } from './store/outcome';

// Values.
export {
  changedKeys as ɵchangedKeys,
  childOf as ɵchildOf,
  type Dictionary as ɵDictionary,
  isContainer as ɵisContainer,
  isObject as ɵisObject,
  isPlainObject as ɵisPlainObject,
  isThenable as ɵisThenable,
} from './draft/values';
export { carryEdit as ɵcarryEdit } from './fields/carry-edit';
export { matchRows as ɵmatchRows } from './fields/match-rows';
export { carry as ɵcarry } from './replay/carry';
export { equal as ɵequal } from './replay/equal';
export { share as ɵshare } from './replay/share';
