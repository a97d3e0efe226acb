import type { Config } from 'jest';

const library = '<rootDir>/projects/ngx-ioc-state';

function project(
  displayName: string,
  tsconfig: string,
  testMatch: string[],
  setup = 'setup',
): Config {
  return {
    displayName,
    testMatch,
    roots: ['<rootDir>/projects', '<rootDir>/src'],
    testEnvironment: 'jsdom',
    setupFilesAfterEnv: [`${library}/test/${setup}.ts`],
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
    project('experimental decorators', 'tsconfig.spec.json', [
      '**/*.spec.ts',
      '!**/*.{standard,zone}.spec.ts',
    ]),
    project('standard decorators', 'tsconfig.spec-standard.json', [
      '**/*.{decorators,standard}.spec.ts',
    ]),
    // As older apps are built: async functions become generators, and fields become assignments.
    project(
      'zone.js',
      'tsconfig.spec-zone.json',
      [
        '**/*.zone.spec.ts',
        '**/plain/src/*.spec.ts',
        '**/actions/action.spec.ts',
        '!**/*.standard.spec.ts',
      ],
      'setup-zone',
    ),
  ],
};

export default config;
