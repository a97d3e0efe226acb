export { action } from './actions/action';
export type {
  Action,
  ActionKey,
  ActionOptions,
  ActionRun,
  Concurrency,
  KeyedAction,
  ReceivingRun,
} from './actions/action-types';
export { call, type CallSource, type CallValue } from './actions/call';
export { onMutation, type Reaction } from './actions/on-mutation';
export { current, type Writable, writable } from './draft/draft';
export { IocStateError, type IocStateErrorCode } from './errors';
export { receive } from './replay/receive';
export { field } from './fields/field';
export { IocService } from './service/ioc-service';
export {
  type ClassicMutationDecorator,
  type IocMethodDecorator,
  Mutation,
  type MutationOptions,
} from './service/mutation';
export { OnMutation } from './service/on-mutation';
export { watch, type WatchOptions } from './service/watch';
export type { PathIn, ValueAt } from './state/path';
export type { IMutation } from './commit/commit';
export type { InjectorOption } from './store/injector';
export { InvokeOrder } from './store/invoke';
export { IocStore, type StoreState } from './store/ioc-store';
export type { ActionResult } from './store/outcome';
export type { IocPlugin } from './store/plugin';
export { type IocStateConfig, provideIocState } from './store/provide-ioc-state';
export type { StateOptions } from './store/register-state';
export type { StateOwner } from './store/state-owner';
export { stateOf, type StateRef } from './store/state-ref';
export type { ValueChange } from './store/value-change';

export * from './feature-api';
