export { type Undoable, undoable, type UndoableOptions } from './undoable';
