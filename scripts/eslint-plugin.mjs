// Bundles the lint rules as CommonJS, which both `require` and `import` can load.
import { buildSync } from 'esbuild';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

export function bundlePlugin() {
  const source = new URL('../projects/ngx-ioc-state/eslint/plugin.ts', import.meta.url);
  const { outputFiles } = buildSync({
    entryPoints: [fileURLToPath(source)],
    bundle: true,
    packages: 'external',
    platform: 'node',
    write: false,
    // ESLint refuses two objects under one name, so this must be the one in the recommended config.
    footer: { js: 'module.exports = module.exports.default;' },
  });
  return outputFiles[0].text;
}

/** The plugin as the source now has it, so that linting needs no build. */
export function loadPlugin() {
  const module = { exports: {} };
  new Function('module', 'require', bundlePlugin())(module, createRequire(import.meta.url));
  return module.exports;
}
