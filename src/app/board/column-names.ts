import { Column } from '../../contract/card';

export const COLUMN_NAMES: Record<Column, string> = {
  todo: 'To do',
  doing: 'In progress',
  done: 'Done',
};
