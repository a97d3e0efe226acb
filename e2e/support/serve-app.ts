import { build, type BuildOptions } from 'esbuild';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';

/**
 * Serves `html` on a free loopback port, with `entry` bundled as `/app.js`. `policies` gives the
 * Content Security Policy for the URLs that begin with each path.
 */
export async function serveApp(
  entry: URL,
  options: BuildOptions,
  html: string,
  policies: Record<string, string>,
) {
  const entryPoints = [fileURLToPath(entry)];
  const { outputFiles } = await build({ ...options, entryPoints, bundle: true, write: false });
  const server = createServer(({ url }, response) => {
    const isScript = url === '/app.js';
    response.setHeader('Content-Type', `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`);
    for (const [path, policy] of Object.entries(policies)) {
      if (url?.startsWith(path)) response.setHeader('Content-Security-Policy', policy);
    }
    response.end(isScript ? outputFiles[0].contents : html);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => void server.close().closeAllConnections(),
  };
}
