export { collection } from './collection';
export type { Collection, CollectionOptions, OrderedCollection, RowId } from './collection-types';
