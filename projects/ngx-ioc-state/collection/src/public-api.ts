export { collection } from './collection';
export type { Collection, CollectionOptions, OrderedCollection, RowId } from './collection-types';
export { type RowSource as ɵRowSource, sourceOf as ɵsourceOf } from './row-source';
