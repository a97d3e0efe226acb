export { invalidateQueries } from './invalidate-queries';
export { pagedQuery } from './paged-query';
export { query } from './query';
export type {
  PagedQuery,
  PagedQueryOptions,
  PagedResource,
  Query,
  QueryOptions,
  QueryResource,
  QueryResourceOptions,
  QueryRun,
} from './query-types';
