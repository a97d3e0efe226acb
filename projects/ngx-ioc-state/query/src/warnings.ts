// Only development builds call this.
import { ɵclaimsOn } from 'ngx-ioc-state';
import { Layout } from './layout';

/** Warns if `into` names a key whose ordinary edits matter. */
export function warnOfClaims({ type, tables }: Layout): void {
  // Later, since the other features may be declared below the query.
  void Promise.resolve().then(() => {
    for (const { state, key } of tables.map(({ source }) => source)) {
      const claims = [...new Set(ɵclaimsOn(state, key))].join(' and ');
      if (!claims) continue;
      console.warn(
        `ngx-ioc-state: \`into\` of "${type}" names "${state.name}.${String(key)}", which is ${claims}. Each answer overwrites ordinary edits to its rows. Keep the user's own data under another key, and leave this one out of \`keys\`.`,
      );
    }
  });
}
