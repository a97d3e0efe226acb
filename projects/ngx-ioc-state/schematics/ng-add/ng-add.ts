import { Rule, Tree } from '@angular-devkit/schematics';
import { addRootProvider } from '@schematics/angular/utility';
import { findProject } from '../project';
import { addLintRules } from './lint-rules';

// A production build replaces ngDevMode with false and drops the import; isDevMode() would keep it.
const IN_DEVELOPMENT = "typeof ngDevMode === 'undefined' || ngDevMode";

/** Turns the lint rules on, and adds `provideIocState` to an application that lacks it. */
export function ngAdd(options: { project?: string }): Rule {
  return async (tree, { logger }) => {
    const { name, isApplication, root, sourceRoot } = await findProject(tree, options.project);
    logger.info(addLintRules(tree, root));
    if (!isApplication) {
      logger.info(`"${name}" is a library, and needs no provider.`);
      return;
    }
    const existing = findSetUp(tree, sourceRoot);
    if (existing) {
      logger.info(`${existing} already calls provideIocState(), so it was left as it is.`);
      return;
    }
    logger.info('Create your first state with: ng generate ngx-ioc-state:state cart');
    return addRootProvider(name, ({ code, external }) => {
      const provide = external('provideIocState', 'ngx-ioc-state');
      const devtools = external('devtools', 'ngx-ioc-state/devtools');
      return code`${provide}({ plugins: ${IN_DEVELOPMENT} ? [${devtools}()] : [] })`;
    });
  };
}

function findSetUp(tree: Tree, sourceRoot: string): string | undefined {
  const call = /^(?!\s*(\/\/|\/?\*)).*\bprovideIocState\w*\(/m;
  let found: string | undefined;
  tree.getDir(sourceRoot).visit((path) => {
    if (/(?<!\.spec)\.ts$/.test(path) && call.test(tree.readText(path))) found ??= path.slice(1);
  });
  return found;
}
