// The library's entry points, as ng-packagr finds them: each folder with an ng-package.json.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

export const LIBRARY = 'projects/ngx-ioc-state';

export const entryPoints = ['', ...readdirSync(LIBRARY).sort()]
  .filter((folder) => existsSync(join(LIBRARY, folder, 'ng-package.json')))
  .map((folder) => {
    const specifier = folder ? `ngx-ioc-state/${folder}` : 'ngx-ioc-state';
    const bundle = specifier.replace('/', '-');
    return {
      specifier,
      subpath: folder ? `./${folder}` : '.',
      source: join(LIBRARY, folder, 'src/public-api.ts'),
      types: `./dist/ngx-ioc-state/types/${bundle}.d.ts`,
      code: `./dist/ngx-ioc-state/fesm2022/${bundle}.mjs`,
    };
  });

/** The symbols that a module exports for users, sorted by name. */
export function publicExports(program, file) {
  const checker = program.getTypeChecker();
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
    .filter(({ name }) => !name.startsWith('ɵ'))
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
}
