import { IocStateError } from 'ngx-ioc-state';
import { InvalidData } from '../../contract/checks';

/** The library's messages are written for developers; its codes are for turning into sentences. */
export function explainImportError(error: unknown): string {
  if (!(error instanceof IocStateError)) return 'The file could not be read.';
  if (error.cause instanceof InvalidData) return `It has a wrong value: ${error.cause.message}`;
  switch (error.code) {
    case 'NEWER_DATA':
      return 'It comes from a newer version of this board.';
    case 'LIMIT_EXCEEDED':
      return 'It is too large.';
    default:
      return 'It is not a file that this board exported, or it was damaged or saved in an encoding other than UTF-8 or UTF-16.';
  }
}
