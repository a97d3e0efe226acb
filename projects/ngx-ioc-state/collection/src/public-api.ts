export { collection } from './collection';
export type { Collection, CollectionOptions, RowId } from './collection-types';
