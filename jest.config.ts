import type { Config } from 'jest';

const library = '<rootDir>/projects/ngx-ioc-state';

function project(displayName: string, tsconfig: string, testMatch: string[]): Config {
  return {
    displayName,
    testMatch,
    roots: ['<rootDir>/projects', '<rootDir>/src'],
    testEnvironment: 'jsdom',
    setupFilesAfterEnv: [`${library}/test/setup.ts`],
    moduleFileExtensions: ['ts', 'js', 'mjs', 'json', 'html'],
    moduleNameMapper: {
      '^ngx-ioc-state$': `${library}/src/public-api.ts`,
      '^ngx-ioc-state/([a-z]+)$': `${library}/$1/src/public-api.ts`,
    },
    modulePathIgnorePatterns: [`${library}/package.json`],
    transform: {
      '\\.(ts|mjs|html)$': [
        'jest-preset-angular',
        { tsconfig: `<rootDir>/${tsconfig}`, stringifyContentPathRegex: '\\.html$' },
      ],
    },
    transformIgnorePatterns: ['node_modules/(?!.*\\.mjs$)'],
  };
}

const config: Config = {
  projects: [
    project('experimental decorators', 'tsconfig.spec.json', ['**/*.spec.ts']),
    project('standard decorators', 'tsconfig.spec-standard.json', ['**/*.decorators.spec.ts']),
  ],
};

export default config;
