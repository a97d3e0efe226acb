import { Tree } from '@angular-devkit/schematics';
import { posix } from 'node:path';
import { hasPlugin, PLUGIN, withPlugin } from './eslint-config';

/** In the order in which ESLint looks for them. */
const ENDINGS = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'];
const BY_HAND = `import iocState from '${PLUGIN}', and add iocState.configs.recommended to the end of the list`;

/** Adds the lint rules to the ESLint config that is nearest to a project, and says what it did. */
export function addLintRules(tree: Tree, projectRoot: string): string {
  const configs = configsAbove(tree, posix.join('/', projectRoot));
  const [path] = configs;
  if (!path) {
    return `The lint rules need ESLint 9 with a flat config. Run "ng add angular-eslint", then "ng add ngx-ioc-state" again. Or, in eslint.config.js, ${BY_HAND}.`;
  }
  // A project's config usually builds on the workspace's.
  const done = configs.find((each) => hasPlugin(String(tree.read(each))));
  if (done) return `${done.slice(1)} already has the lint rules.`;

  // Not `readText`, which drops a byte order mark.
  const bytes = tree.read(path)!;
  const text = bytes.toString();
  const edited = bytes.equals(Buffer.from(text)) && withPlugin(path, text);
  if (!edited) return `${path.slice(1)} was left as it is. For the lint rules, ${BY_HAND}.`;
  tree.overwrite(path, edited);
  return `The lint rules are on in ${path.slice(1)}.`;
}

function configsAbove(tree: Tree, folder: string): string[] {
  const own = ENDINGS.map((ending) => posix.join(folder, `eslint.config.${ending}`)).find((path) =>
    tree.exists(path),
  );
  const above = folder === '/' ? [] : configsAbove(tree, posix.dirname(folder));
  return own ? [own, ...above] : above;
}
