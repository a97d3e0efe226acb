export { recordMutations } from './record-mutations';
export { provideTestState, setState } from './set-state';
