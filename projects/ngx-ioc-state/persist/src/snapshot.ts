import { untracked } from '@angular/core';
import { IocStateError, IocStore } from 'ngx-ioc-state';
import { parsePart, printPart, Snapshot, splitSnapshot, toSnapshot } from './format';
import { partLabel, readPart, registryOf } from './registry';
import { snapshotText } from './snapshot-text';

/**
 * The persisted keys of the live services, with their versions, as a JSON value. Throws if one
 * holds a value that cannot be stored, or is not `ready` yet.
 *
 * @example
 * const file = new Blob([JSON.stringify(getSnapshot(store))], { type: 'application/json' });
 */
export function getSnapshot(store: IocStore): Snapshot {
  const registry = registryOf(store.ɵengine);
  const members = registry.linked();
  const parts = new Map(registry.waiting);
  for (const { key, schema, tracker, ready } of members) {
    // Its defaults would pass for the user's data, and replace that data when restored.
    if (!untracked(ready)) throw new IocStateError('STORAGE_FAILED', `"${key}" is still loading`);
    parts.set(key, printPart(schema.toPart(tracker.current()), schema.codecs, `"${key}"`));
  }
  return toSnapshot(parts);
}

/**
 * Migrates a snapshot, given as a value, as JSON text or as the bytes of a file, and applies it to
 * all live services in one commit, or throws and changes nothing. A part whose service does not
 * exist yet waits for it.
 *
 * @example
 * restoreSnapshot(store, await file.arrayBuffer());
 */
export function restoreSnapshot(
  store: IocStore,
  source: Snapshot | string | ArrayBuffer | ArrayBufferView,
): void {
  const registry = registryOf(store.ɵengine);
  const { waiting } = registry;
  const parts = splitSnapshot(snapshotText(source));
  const targets = registry.linked().filter(({ key }) => parts.has(key));
  const unclaimed = [...parts].filter(([key]) => !targets.some((target) => target.key === key));

  // A damaged part is refused now, while the user is there to hear of it.
  for (const [key, text] of unclaimed) parsePart(text, undefined, partLabel(key));
  const values = untracked(() =>
    targets.map((target) => readPart(target.schema, target.key, parts.get(target.key)!)),
  );

  // Before the commit, whose listeners may create one of those services.
  const earlier = [...waiting];
  for (const [key, text] of unclaimed) waiting.set(key, text);
  try {
    store.transaction(() => targets.forEach(({ tracker }, i) => tracker.replace(values[i], false)));
  } catch (error) {
    waiting.clear();
    for (const [key, text] of earlier) waiting.set(key, text);
    throw error;
  }
  for (const { tracker } of targets) tracker.markReplaced();
}
