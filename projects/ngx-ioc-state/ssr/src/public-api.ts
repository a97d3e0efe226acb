export { transferState } from './transfer-state';
