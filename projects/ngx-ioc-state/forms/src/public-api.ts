export { syncForm, type FormValue, type SyncFormOptions } from './sync-form';
