import { ɵchildOf } from 'ngx-ioc-state';

const FIRST_DELAY_MS = 1000;
const MAX_DELAY_MS = 30_000;

/** `fetch` rejects with a bare TypeError, as a bug does. Only each engine's words tell them apart. */
const NO_NETWORK = /failed to fetch|(fetch|load|request) failed|network ?error/i;

/** How long to wait after a failure, or `undefined` if trying again would not help. */
export function retryDelay(error: unknown, earlierRetries: number): number | undefined {
  // The shape that an `HttpErrorResponse` and a `Response` share. Any part may be missing.
  const { status, name, message, headers } = Object(error) as Partial<Response & Error>;
  const mayPass =
    typeof status === 'number'
      ? [0, 408, 429].includes(status) || (status >= 500 && status < 600)
      : name === 'TypeError' && NO_NETWORK.test(`${message}`);
  if (!mayPass) return undefined;

  const backoff = Math.min(FIRST_DELAY_MS * 2 ** earlierRetries, MAX_DELAY_MS);
  const asked = typeof ɵchildOf(headers, 'get') === 'function' && headers!.get('Retry-After');
  // It is a number of seconds, or a date.
  const delay = asked ? (isNaN(+asked) ? Date.parse(asked) - Date.now() : +asked * 1000) : NaN;
  return delay >= 0 ? delay : (backoff * (1 + Math.random())) / 2;
}
