import { IMutation, ɵchildOf, ɵisContainer, ɵisObject } from 'ngx-ioc-state';
import { describeInstance } from '../describe';
import { Entry, Snapshot } from '../recording/entry';
import { HIDDEN, Redactor } from './redactor';

/** About how many characters one message may have. The extension gets one for each mutation. */
const MAX_SIZE = 2_000_000;
const MAX_DEPTH = 100;
const TOO_LARGE = { $omitted: 'too large' };
const REDACTED = { $omitted: 'redacted' };

interface Encoded {
  readonly json: unknown;
  readonly size: number;
  /** How deep it lay. Elsewhere, a different part of it would be too deep. */
  readonly depth: number;
}

/**
 * Turns any value into bounded, redacted JSON. What JSON lacks becomes an object with a `$` tag,
 * which `decode` reads back; a key of the user's that begins with `$` gets a second one.
 */
export class Encoder {
  /** States are immutable, so a part that has not changed is neither walked nor copied again. */
  private readonly stateCache = new WeakMap<object, Encoded>();
  /** Kept as first sent: a payload's sender may change it, and the redactor forgets old secrets. */
  private readonly actions = new WeakMap<IMutation, object>();
  private readonly ancestors = new Set<unknown>();
  private inPayload = false;
  private room = 0;

  constructor(private readonly redactor: Redactor) {}

  entry({ mutation, states }: Entry): { action: object; state: object } {
    // The states first, so that the redactor knows the secrets that this mutation wrote.
    const state = this.states(states);
    const action = this.actions.get(mutation) ?? this.action(mutation);
    this.actions.set(mutation, action);
    return { action, state };
  }

  states(snapshot: Snapshot): object {
    this.inPayload = false;
    let room = MAX_SIZE;
    // Key by key, so that one huge value does not hide the others.
    const part = (value: unknown): unknown => {
      const json = this.whole(value, room);
      room = this.room;
      return json;
    };
    return Object.fromEntries(
      Object.entries(snapshot).map(([name, value]) => {
        const state = this.redactor.state(name, value);
        return [escapeKey(name), ɵisContainer(state) ? this.entries(state, part) : part(state)];
      }),
    );
  }

  private action(mutation: IMutation): object {
    const { type, payload } = mutation;
    if (payload === undefined) return { type };
    this.inPayload = true;
    return { type, payload: this.whole(this.redactor.payload(mutation), MAX_SIZE) };
  }

  /** A value in full or, if it needs more than `room`, not at all. */
  private whole(value: unknown, room: number): unknown {
    this.room = room;
    this.ancestors.clear();
    try {
      return this.encode(value);
    } catch (error) {
      this.room = room;
      return error === TOO_LARGE ? error : { $omitted: 'unreadable' };
    }
  }

  private readonly encode = (value: unknown): unknown => {
    if (value === HIDDEN || (this.inPayload && this.redactor.isSecret(value))) return REDACTED;
    this.spend(typeof value === 'string' ? value.length + 3 : 6);
    if (value === undefined) return { $undefined: true };
    if (typeof value === 'bigint') return { $bigint: `${value}` };
    if (typeof value === 'number' && !Number.isFinite(value)) return { $number: `${value}` };
    if (typeof value === 'function' || typeof value === 'symbol') return { $omitted: typeof value };
    if (!ɵisObject(value)) return value;
    if (value instanceof Date) return { $date: value.toJSON() };
    if (!ɵisContainer(value)) {
      const message = ɵchildOf(value, 'message');
      const details = typeof message === 'string' && this.entries({ message }, this.encode);
      return { $omitted: describeInstance(value), ...details };
    }
    if (this.ancestors.has(value)) return { $omitted: 'cycle' };
    const depth = this.ancestors.size;
    if (depth > MAX_DEPTH) return { $omitted: 'too deep' };

    // A payload is not immutable, and has more taken out of it.
    const cache = this.inPayload ? undefined : this.stateCache;
    const known = cache?.get(value);
    if (known?.depth === depth) {
      this.spend(known.size);
      return known.json;
    }
    const { room } = this;
    this.ancestors.add(value);
    const json = this.container(value);
    this.ancestors.delete(value);
    cache?.set(value, { json, size: room - this.room, depth });
    return json;
  };

  private container(value: object): unknown {
    const { encode } = this;
    if (Array.isArray(value)) return Array.from(value, encode);
    if (value instanceof Set) return { $set: Array.from(value, encode) };
    if (!(value instanceof Map)) return this.entries(value, encode);
    return {
      $map: Array.from(value, ([key, item]) => [
        encode(key),
        encode(typeof key === 'string' ? this.redactor.child(key, item) : item),
      ]),
    };
  }

  private entries(value: object, encode: (value: unknown) => unknown): object {
    return Object.fromEntries(
      Object.keys(value).map((key) => {
        this.room -= key.length;
        return [escapeKey(key), encode(this.redactor.child(key, ɵchildOf(value, key)))];
      }),
    );
  }

  private spend(size: number): void {
    if ((this.room -= size) < 0) throw TOO_LARGE;
  }
}

function escapeKey(key: string): string {
  return key.startsWith('$') ? `$${key}` : key;
}
