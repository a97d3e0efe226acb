import { serveApp } from '../support/serve-app';

/** Under `/sandboxed` the browser denies the page storage. */
export function servePage() {
  return serveApp(
    new URL('app.ts', import.meta.url),
    { minify: true, define: { ngDevMode: 'false' } },
    '<!doctype html><script src="/app.js"></script>',
    { '/sandboxed': 'sandbox allow-scripts' },
  );
}
