import { Observable, timer } from 'rxjs';

/** A search waits for this first. The next letter aborts it there, before anything is sent. */
export function typingPause(): Observable<unknown> {
  return timer(150);
}
