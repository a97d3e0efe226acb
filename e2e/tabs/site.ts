import { build, type BuildOptions } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { serveApp } from '../support/serve-app';

const FIRST_RELEASE = 'b5cc741';
const root = fileURLToPath(new URL('../..', import.meta.url));
const app = new URL('app.ts', import.meta.url);
const production: BuildOptions = { minify: true, define: { ngDevMode: 'false' } };

/** Under `/blank` the page does not start. */
export function serveSite() {
  const html = '<!doctype html><script src="/app.js"></script>';
  return serveApp(app, production, html, { '/blank': "script-src 'unsafe-eval'" });
}

/** The same page as a script, with the library as the repository's history has it. */
export async function bundleFirstRelease(): Promise<string> {
  const tool = join(root, 'tools/first-release');
  execFileSync(process.execPath, ['scripts/install-if-stale.mjs', tool], { cwd: root });
  const folder = mkdtempSync(join(tmpdir(), 'first-release-'));
  try {
    const archive = ['archive', `${FIRST_RELEASE}:projects/ngx-ioc-state`, 'src', 'persist/src'];
    const input = execFileSync('git', archive, { cwd: root, maxBuffer: Infinity });
    execFileSync('tar', ['-x'], { cwd: folder, input });
    const { outputFiles, metafile } = await build({
      ...production,
      entryPoints: [fileURLToPath(app)],
      bundle: true,
      write: false,
      metafile: true,
      nodePaths: [tool, root].map((each) => join(each, 'node_modules')),
      tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
      alias: {
        'ngx-ioc-state': join(folder, 'src/public-api.ts'),
        'ngx-ioc-state/persist': join(folder, 'persist/src/public-api.ts'),
      },
    });
    if (Object.keys(metafile.inputs).some((path) => path.includes('projects/'))) {
      throw new Error('The bundle has today’s library in it');
    }
    return outputFiles[0].text;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
