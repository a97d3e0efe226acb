export { syncQueryParams, type SyncQueryParamsOptions } from './sync-query-params';
