export { transferState, type TransferStateOptions } from './transfer-state';
