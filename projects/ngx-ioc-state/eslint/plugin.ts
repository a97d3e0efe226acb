import { cancellableAwait } from './rules/cancellable-await';
import { narrowAuto } from './rules/narrow-auto';
import { noDraftIdentity } from './rules/no-draft-identity';
import { noStateWrite } from './rules/no-state-write';
import { pureMutation } from './rules/pure-mutation';

export const meta = { name: 'ngx-ioc-state' };

export const rules = {
  'pure-mutation': pureMutation,
  'no-state-write': noStateWrite,
  'no-draft-identity': noDraftIdentity,
  'cancellable-await': cancellableAwait,
  'narrow-auto': narrowAuto,
};

export const configs = {
  // It names no files, so it covers those that the app already lints, with the app's own parser.
  recommended: {
    name: 'ngx-ioc-state/recommended',
    plugins: {} as Record<string, object>,
    rules: Object.fromEntries(
      Object.keys(rules).map((name) => [`${meta.name}/${name}`, 'error' as const]),
    ),
  },
};

const plugin = { meta, rules, configs };
configs.recommended.plugins[meta.name] = plugin;

export default plugin;
