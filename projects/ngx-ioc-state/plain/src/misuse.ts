// Faults of construction that would otherwise pass in silence. Only development builds look.
import { IocStateError, ɵambientInjector, ɵState } from 'ngx-ioc-state';
import { isData } from './inventory';

/** With `useDefineForClassFields`, a subclass's field replaces the accessor and is never heard. */
export function reportRedeclaredFields({ owner, name, defaults, committer }: ɵState): void {
  // Later, when the subclass's constructor has run too.
  void Promise.resolve().then(() => {
    for (const key of Object.keys(defaults)) {
      if (!Object.getOwnPropertyDescriptor(owner, key)?.writable) continue;
      committer.report(
        new IocStateError('ALREADY_STATEFUL', `a subclass redeclares "${name}.${key}"`),
      );
    }
  });
}

/** Parameter properties are still `undefined` while fields are initialised, so they look like data. */
export function warnOfDependency(state: ɵState, key: string, value: unknown): void {
  if (state.defaults[key] !== undefined || isData(value) || !ɵambientInjector()) return;
  console.warn(
    `ngx-ioc-state: "${state.name}.${key}" was still undefined at stateful(), so it is state, which reset, undo and persist will change. If it is a dependency, use inject() or list it in \`except\`. If it is state, start it as null.`,
  );
}
