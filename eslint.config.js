import js from '@eslint/js';
import angular from 'angular-eslint';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { loadPlugin } from './scripts/eslint-plugin.mjs';

const library = 'projects/ngx-ioc-state';
const tests = ['**/*.spec.ts', '**/*.types.ts', 'e2e/**', `${library}/**/test/**`];

/** The folders of the core. Each may import only those before it. */
const layers = ['draft', 'state', 'commit', 'store', 'service', 'replay', 'fields', 'actions'];

export default defineConfig(
  globalIgnores(['**/dist', '**/tmp', '.angular', 'coverage', 'test-results']),
  {
    files: ['**/*.{js,mjs,cjs}'],
    extends: [js.configs.recommended],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
  {
    files: ['**/*.ts'],
    extends: [js.configs.recommended, ts.configs.recommended, angular.configs.tsRecommended],
    processor: angular.processInlineTemplates,
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: [`${library}/**/*.ts`],
    ignores: tests,
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      // The rule on circles passes over an import that is marked `type`, so none may be.
      '@typescript-eslint/consistent-type-imports': ['error', { prefer: 'no-type-imports' }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': [
        'error',
        {
          zones: [
            { target: `${library}/src`, from: library, except: ['./src'] },
            ...layers.map((layer, index) => ({
              target: `${library}/src/${layer}`,
              from: [...layers.slice(index + 1), 'feature-api.ts', 'public-api.ts'].map(
                (name) => `${library}/src/${name}`,
              ),
            })),
          ],
        },
      ],
    },
  },
  {
    // That rule also passes over a type that is exported again.
    files: [`${library}/**/*.ts`],
    ignores: [...tests, '**/{public,feature}-api.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: ':matches(ExportNamedDeclaration, ExportAllDeclaration)[source]',
          message: "Only an entry point's list of names exports from another file.",
        },
      ],
    },
  },
  {
    files: tests,
    rules: {
      '@typescript-eslint/explicit-function-return-type': 'off',
      '@typescript-eslint/no-explicit-any': 'off',
    },
  },
  {
    // The demo follows the rules that users are given.
    files: ['src/**/*.ts'],
    extends: [loadPlugin().configs.recommended],
  },
  {
    files: ['**/*.html'],
    extends: [angular.configs.templateRecommended, angular.configs.templateAccessibility],
  },
);
