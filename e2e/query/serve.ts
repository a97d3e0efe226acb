import { test as base } from '@playwright/test';
import { build } from 'esbuild';
import express, { type RequestHandler } from 'express';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { createApi } from '../../src/server/api';
import { identifyVisitor } from '../../src/server/visitor';

const PAGE = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Queries</title>
<app-root></app-root><script type="module" src="app.js"></script></html>`;

export interface Site {
  readonly url: string;
  /** Each search that has reached the server. */
  readonly searches: { q: unknown; time: number; aborted: boolean }[];
  /** Each takes one search, ahead of the demo's API. */
  readonly upcoming: RequestHandler[];
}

/** A test with a server of its own, which has the demo's API and `app.ts`. */
export const test = base.extend<{ site: Site }, { script: string }>({
  script: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads this pattern for dependencies
    async ({}, use) => {
      const entryPoints = [fileURLToPath(new URL('app.ts', import.meta.url))];
      const { outputFiles } = await build({
        entryPoints,
        format: 'esm',
        bundle: true,
        write: false,
      });
      await use(outputFiles[0].text);
    },
    { scope: 'worker' },
  ],
  site: async ({ script }, use) => {
    const searches: Site['searches'] = [];
    const upcoming: Site['upcoming'] = [];
    const server = express()
      .use(identifyVisitor)
      .get('/', (_request, response) => void response.type('html').send(PAGE))
      .get('/app.js', (_request, response) => void response.type('js').send(script))
      .get('/api/cards', (request, response, next) => {
        const search = { q: request.query['q'], time: Date.now(), aborted: false };
        searches.push(search);
        response.on('close', () => (search.aborted = !response.writableEnded));
        return upcoming.length ? upcoming.shift()!(request, response, next) : next();
      })
      .use('/api', createApi())
      .listen(0, '127.0.0.1');
    await once(server, 'listening');
    const { port } = server.address() as AddressInfo;
    await use({ url: `http://127.0.0.1:${port}`, searches, upcoming });
    server.close().closeAllConnections();
  },
});
