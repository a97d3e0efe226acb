import { ɵchildOf, ɵisPlainObject, ɵshare } from 'ngx-ioc-state';
import { Snapshot, snapshotOf } from '../recording/entry';
import { Moment, Recording } from '../recording/recording';
import { decode, listIn } from './decode';
import { Encoder } from './encoder';

/** A whole history in the extension's form, where the starting point always has the id 0. */
export function lift(recording: Recording, encoder: Encoder): object {
  const { entries, past, paused, newest, nextId } = recording;
  const ids = entries.map(({ id }, index) => index && id);
  const encoded = entries.map((entry) => encoder.entry(entry));
  const actions = entries.map(({ time }, index) => ({
    type: 'PERFORM_ACTION',
    action: index ? encoded[index].action : { type: '@@INIT' },
    timestamp: time,
  }));
  return {
    actionsById: Object.fromEntries(ids.map((id, index) => [id, actions[index]])),
    computedStates: encoded.map(({ state }) => ({ state })),
    currentStateIndex: Math.max(0, entries.indexOf(past ?? newest)),
    nextActionId: nextId,
    skippedActionIds: ids.filter((id, index) => id && entries[index].step.skipped),
    stagedActionIds: ids,
    isPaused: paused,
  };
}

/**
 * Reads an exported history, and throws if it is anything else. A live state that the file does
 * not name keeps its value throughout.
 */
export function unlift(lifted: unknown, live: Snapshot): { moments: Moment[]; index: number } {
  const read = (...path: PropertyKey[]): unknown => path.reduce(ɵchildOf, lifted);
  const ids = listIn(read('stagedActionIds'));
  const skipped = listIn(read('skippedActionIds') ?? []);
  const current = Number(read('currentStateIndex') ?? Infinity);
  const moments: Moment[] = [];
  let index = 0;

  ids.forEach((id, position) => {
    if (position && skipped.includes(id)) return;
    const action = decode(read('actionsById', `${id}`, 'action'));
    const type = ɵchildOf(action, 'type');
    const states = decode(read('computedStates', position, 'state'), live);
    if (typeof type !== 'string' || !isSnapshot(states)) throw new TypeError(`Bad entry ${id}`);
    if (position <= current) index = moments.length;
    moments.push({
      mutation: { type, payload: ɵchildOf(action, 'payload') },
      time: Number(read('actionsById', `${id}`, 'timestamp')) || Date.now(),
      // Shared, so that a jump wakes only the readers of what differs.
      states: ɵshare({ ...(moments.at(-1)?.states ?? live) }, states),
    });
  });
  if (!moments.length) throw new TypeError('No entries');

  const unnamed = Object.entries(live).filter(([name]) =>
    moments.every(({ states }) => !Object.hasOwn(states, name)),
  );
  for (const moment of moments) {
    // A state that was redacted whole, and is not live, decodes as nothing.
    moment.states = snapshotOf(
      unnamed,
      Object.entries(moment.states).filter(([, value]) => value),
    );
  }
  return { moments, index };
}

function isSnapshot(value: unknown): value is Snapshot {
  return (
    ɵisPlainObject(value) &&
    Object.values(value).every((state) => state === undefined || ɵisPlainObject(state))
  );
}
