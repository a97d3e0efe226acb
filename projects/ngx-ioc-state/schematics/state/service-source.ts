import { Names } from './names';
import { lines, Variant } from './variant';

export function serviceSource(names: Names, { plain, scoped, persist }: Variant): string {
  const { type, state, keyToken } = names;
  const keyed = scoped && persist;
  const options = scoped ? ', { scoped: true }' : '';
  const register = `stateful(this, '${state}'${options});`;
  const saved =
    persist && `  readonly saved = persist(this${keyed ? `, { key: inject(${keyToken}) }` : ''});`;

  const iocService = [
    `export class ${type} extends IocService<${type}State> {`,
    `  readonly count = this.signal('count');`,
    saved,
    '',
    '  constructor() {',
    `    super('${state}', { count: 0 }${options});`,
    '  }',
    '',
    '  @Mutation()',
    '  add(step: number): void {',
    '    this.draft.count += step;',
  ];
  const plainClass = [
    `export class ${type} {`,
    '  count = 0;',
    '',
    persist && '  // The fields above this call are the state. Features go below it.',
    persist
      ? `  protected readonly tracked = ${register}`
      : `  constructor() {\n    ${register}\n  }`,
    saved,
    '',
    '  add(step: number): void {',
    '    this.count += step;',
  ];

  return lines(
    `import { ${keyed ? 'inject, Injectable, InjectionToken' : 'Injectable'} } from '@angular/core';`,
    !plain && "import { IocService, Mutation } from 'ngx-ioc-state';",
    persist && "import { persist } from 'ngx-ioc-state/persist';",
    plain && "import { stateful } from 'ngx-ioc-state/plain';",
    '',
    !plain && `export interface ${type}State {\n  count: number;\n}\n`,
    keyed && `/** Where one ${type} is stored. Provide it beside the service. */`,
    keyed && `export const ${keyToken} = new InjectionToken<string>('${keyToken}');\n`,
    scoped && "/** List it in a component's `providers`: each component gets its own state. */",
    scoped ? '@Injectable()' : "@Injectable({ providedIn: 'root' })",
    ...(plain ? plainClass : iocService),
    '  }',
    '}',
  );
}
