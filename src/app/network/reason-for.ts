import { HttpErrorResponse } from '@angular/common/http';

/** Why a request failed, as a sentence. */
export function reasonFor(error: unknown): string {
  if (!(error instanceof HttpErrorResponse)) return 'Something went wrong.';
  if (error.status === 0) return 'The server could not be reached.';
  const message: unknown = error.error?.error;
  return typeof message === 'string' ? message : `The server answered with ${error.status}.`;
}
