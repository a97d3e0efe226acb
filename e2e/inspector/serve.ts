import { test as base } from '@playwright/test';
import { build } from 'esbuild';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import type { App } from './app';

declare global {
  const app: App;
}

const PAGE = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Inspector</title>
<meta name="viewport" content="width=device-width"><app-root></app-root>
<script type="module" src="app.js"></script></html>`;

/** A test whose page is `app.ts`, with the inspector open. `/strict` forbids inline styles. */
export const test = base.extend<object, { origin: string }>({
  origin: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads this pattern for dependencies
    async ({}, use) => {
      const { outputFiles } = await build({
        entryPoints: [fileURLToPath(new URL('app.ts', import.meta.url))],
        bundle: true,
        format: 'esm',
        write: false,
      });
      const server = createServer(({ url }, response) => {
        const isScript = url === '/app.js';
        response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html');
        if (url === '/strict') response.setHeader('content-security-policy', "style-src 'none'");
        response.end(isScript ? outputFiles[0].contents : PAGE);
      });
      await once(server.listen(0, '127.0.0.1'), 'listening');
      await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
      server.close();
      server.closeAllConnections();
    },
    { scope: 'worker' },
  ],
  page: async ({ page, origin }, use) => {
    await page.goto(origin);
    await page.waitForFunction(() => 'app' in window);
    await use(page);
  },
});
