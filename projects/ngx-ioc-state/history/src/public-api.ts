export { type GroupingUndoable, type Undoable, undoable, type UndoableOptions } from './undoable';
