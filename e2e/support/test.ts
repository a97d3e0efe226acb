import { test as base, expect, Page, Route } from '@playwright/test';
import { ArchiveScreen } from './archive-screen';
import { BoardScreen } from './board-screen';

interface Fixtures {
  board: BoardScreen;
  archive: ArchiveScreen;
  /** Lets a test fail API requests: the browser logs a console error for each. */
  expectsFailedRequests: boolean;
  /** Each request to the API so far, as "METHOD /path?query". */
  apiRequests: string[];
  cleanConsole: void;
}

/** Each test has a new browser context, so a new cookie, and so a board of its own. */
export const test = base.extend<Fixtures>({
  expectsFailedRequests: [false, { option: true }],

  board: ({ page }, use) => use(new BoardScreen(page)),

  archive: ({ page }, use) => use(new ArchiveScreen(page)),

  apiRequests: async ({ page }, use) => {
    const requests: string[] = [];
    page.on('request', (request) => {
      const { pathname, search } = new URL(request.url());
      if (pathname.startsWith('/api/')) requests.push(`${request.method()} ${pathname}${search}`);
    });
    await use(requests);
  },

  cleanConsole: [
    async ({ context, expectsFailedRequests }, use) => {
      const errors: string[] = [];
      context.on('weberror', (error) => errors.push(String(error.error())));
      context.on('console', (message) => {
        const isFailedRequest =
          message.text().startsWith('Failed to load resource') &&
          message.location().url.includes('/api/');
        if (message.type() !== 'error' || (expectsFailedRequests && isFailedRequest)) return;
        errors.push(message.text());
      });
      await use();
      expect(errors, 'errors in the console').toEqual([]);
    },
    { auto: true },
  ],
});

/** Stops the next request to a URL. `request` resolves once it is made, for the test to answer. */
export async function hold(
  page: Page,
  url: string,
  method?: string,
): Promise<{ request: Promise<Route> }> {
  let onRequest: (route: Route) => void;
  const request = new Promise<Route>((resolve) => (onRequest = resolve));
  let taken = false;
  await page.route(url, async (route) => {
    if (taken || (method && route.request().method() !== method)) return route.fallback();
    taken = true;
    onRequest(route);
  });
  return { request };
}

export function refuse(route: Route): Promise<void> {
  return route.fulfill({ status: 503, json: { error: 'The server is busy.' } });
}

export { expect };
