// Bundles code as Angular's production build does: linked, optimised, and without dev mode.
import { JavaScriptTransformer } from '@angular/build/private';
import { build } from 'esbuild';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';

const NEEDS_LINKING = /[\\/](fesm2022)[\\/].*\.mjs$/;
const EXTERNAL_IMPORT = /import[^;"]*"(@angular|rxjs)[^"]*";/g;
const linked = new Map();

export async function bundle(options) {
  const transformer = new JavaScriptTransformer(
    { sourcemap: false, advancedOptimizations: true },
    1,
  );
  const link = async ({ path }) => {
    // JIT-compiled benchmarks need the compiler's side effects, which the optimiser would drop.
    if (path.endsWith('compiler.mjs')) return undefined;
    if (!linked.has(path)) linked.set(path, await transformer.transformFile(path, false, false));
    return { contents: linked.get(path) };
  };
  const setup = (esbuild) => {
    esbuild.onLoad({ filter: NEEDS_LINKING }, link);
    // Resolves the package to its build, not to the workspace's sources.
    esbuild.onResolve({ filter: /^ngx-ioc-state(\/|$)/ }, ({ path }) => ({
      path: fileURLToPath(import.meta.resolve(path)),
      sideEffects: false,
    }));
  };
  try {
    return await build({
      bundle: true,
      format: 'esm',
      minify: true,
      legalComments: 'none',
      tsconfigRaw: {},
      define: { ngDevMode: 'false', ngJitMode: 'false', 'process.env.NODE_ENV': '"production"' },
      plugins: [{ name: 'angular', setup }],
      ...options,
    });
  } finally {
    await transformer.close();
  }
}

/** What an app ships for `source`, beyond Angular and RxJS. */
export async function weigh(source, resolveDir) {
  const { outputFiles } = await bundle({
    stdin: { contents: source, resolveDir },
    external: ['@angular/*', 'rxjs', 'rxjs/*'],
    write: false,
  });
  // An app's bundler joins the modules, so it ships no import statements.
  const text = outputFiles[0].text.replace(EXTERNAL_IMPORT, '');
  return { text, bytes: gzipSync(text, { level: 9 }).length };
}
