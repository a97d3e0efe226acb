// Written without ESLint's own types, which this package does not depend on.

interface Rule {
  create(context: unknown): Record<string, never>;
}

interface Plugin {
  meta: { name: string };
  rules: Record<
    'pure-mutation' | 'no-state-write' | 'no-draft-identity' | 'cancellable-await' | 'narrow-auto',
    Rule
  >;
}

interface Config {
  name: string;
  plugins: Record<string, Plugin>;
  rules: Record<string, 'error'>;
}

/**
 * Lint rules for ESLint 9 and later. They need no type information.
 *
 * @example
 * export default defineConfig([tseslint.configs.recommended, iocState.configs.recommended]);
 */
declare const plugin: Plugin & { configs: { recommended: Config } };

export = plugin;
