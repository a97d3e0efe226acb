// For this package's own entry points. These names promise nothing.
export { ActiveRuns as ɵActiveRuns } from './actions/active-runs';
export { Journal as ɵJournal, type Reservation as ɵReservation } from './actions/journal';
export { isGenerator as ɵisGenerator, Run as ɵRun } from './actions/run';
export { share as ɵshare } from './actions/share';
export { isTracking as ɵisTracking, trackIf as ɵtrackIf } from './actions/signal-reads';
export { MUTATION as ɵMUTATION } from './service/mutation';
export { editCopy as ɵeditCopy, isDraft as ɵisDraft } from './state/draft';
export {
  explainFrozenWrite as ɵexplainFrozenWrite,
  warnOfReducer as ɵwarnOfReducer,
} from './state/misuse';
export {
  changedKeys as ɵchangedKeys,
  childOf as ɵchildOf,
  define as ɵdefine,
  type Dictionary as ɵDictionary,
  hide as ɵhide,
  isContainer as ɵisContainer,
  isObject as ɵisObject,
  isPlainObject as ɵisPlainObject,
  isThenable as ɵisThenable,
  pick as ɵpick,
  sizeOf as ɵsizeOf,
} from './state/values';
export { type Visitor as ɵVisitor, WatchNode as ɵWatchNode } from './state/watch-node';
export {
  type Announcement as ɵAnnouncement,
  type Change as ɵChange,
  type Commit as ɵCommit,
  mutationOf as ɵmutationOf,
  type Write as ɵWrite,
} from './store/commit';
export { rejectAsync as ɵrejectAsync } from './store/committer';
export { Engine as ɵEngine } from './store/engine';
export { ambientInjector as ɵambientInjector } from './store/injector';
export { endWith as ɵendWith } from './store/lifetime';
export { observe as ɵobserve } from './store/listen';
export { membersOf as ɵmembersOf, participantOf as ɵparticipantOf } from './store/members';
export {
  findState as ɵfindState,
  type NamedState as ɵNamedState,
  requireState as ɵrequireState,
} from './store/named-state';
export { isActionResult as ɵisActionResult, markResult as ɵmarkResult } from './store/outcome';
export { registerState as ɵregisterState } from './store/register-state';
export {
  claimAtStartup as ɵclaimAtStartup,
  restore as ɵrestore,
  restoreAtStartup as ɵrestoreAtStartup,
  restoring as ɵrestoring,
} from './store/restore';
export type { DeclaresState as ɵDeclaresState } from './store/state-owner';
