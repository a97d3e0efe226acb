export type { QueryParamOptions } from './param';
export { routeState, type RouteState } from './route-state';
export { syncQueryParams, type SyncQueryParamsOptions } from './sync-query-params';
