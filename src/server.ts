import {
  AngularNodeAppEngine,
  createNodeRequestHandler,
  isMainModule,
  writeResponseToNodeResponse,
} from '@angular/ssr/node';
import express from 'express';
import { fileURLToPath } from 'node:url';
import { createApi } from './server/api';
import { renderContextOf } from './server/render-context';
import { identifyVisitor } from './server/visitor';

const browserFiles = fileURLToPath(new URL('../browser', import.meta.url));
const angular = new AngularNodeAppEngine();
const app = express().disable('x-powered-by');

app.use(express.static(browserFiles, { index: false, redirect: false }));
app.use(identifyVisitor);
app.use('/api', createApi());
app.use(async (request, response, next) => {
  const page = await angular.handle(request, renderContextOf(request, response));
  if (page) await writeResponseToNodeResponse(page, response);
  else next();
});

if (isMainModule(import.meta.url)) {
  const port = Number(process.env['PORT'] ?? 4000);
  app.listen(port, 'localhost', (error) => {
    if (error) throw error;
    console.log(`The demo is on http://localhost:${port}`);
  });
}

/** `ng serve` mounts this, so the API runs in development too. */
export const reqHandler = createNodeRequestHandler(app);
