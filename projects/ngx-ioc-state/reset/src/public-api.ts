export { resetOn, type ResetOptions } from './reset-on';
