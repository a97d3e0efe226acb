export { settled } from './settled';
export { stateful, type StatefulOptions } from './stateful';
