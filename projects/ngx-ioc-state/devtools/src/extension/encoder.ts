import { IMutation, ɵchildOf, ɵisContainer, ɵisObject } from 'ngx-ioc-state';
import { Snapshot } from '../recording/entry';
import { describeInstance } from '../describe';

/** About how many characters one message may have. The extension gets one for each mutation. */
const MAX_SIZE = 2_000_000;
const MAX_DEPTH = 100;
const TOO_LARGE = { $omitted: 'too large' };

export type Redact = readonly string[] | ((key: string, value: unknown) => unknown);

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
  /** Absent for a payload, which its sender may have changed since the last time. */
  private cache: WeakMap<object, Encoded> | undefined;
  private readonly ancestors = new Set<unknown>();
  private room = 0;

  constructor(
    private readonly redact: Redact,
    private readonly onError: (error: unknown) => void,
  ) {}

  mutation({ type, payload }: IMutation): object {
    if (payload === undefined) return { type };
    // The payload of `user.password` is the password, so the last word counts as a key too.
    const keys = new Set([type, type.slice(type.lastIndexOf('.') + 1)]);
    this.cache = undefined;
    return {
      type,
      payload: this.screen([...keys], payload, (value) => this.whole(value, MAX_SIZE)),
    };
  }

  states(snapshot: Snapshot): object {
    this.cache = this.stateCache;
    let room = MAX_SIZE;
    // Key by key, so that one huge value does not hide the others.
    const part = (value: unknown): unknown => {
      const json = this.whole(value, room);
      room = this.room;
      return json;
    };
    return this.entries(snapshot, (state) =>
      ɵisContainer(state) ? this.entries(state, part) : part(state),
    );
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

    const known = this.cache?.get(value);
    if (known?.depth === depth) {
      this.spend(known.size);
      return known.json;
    }
    const { room } = this;
    this.ancestors.add(value);
    const json = this.container(value);
    this.ancestors.delete(value);
    this.cache?.set(value, { json, size: room - this.room, depth });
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
        this.screen(typeof key === 'string' ? [key] : [], item, encode),
      ]),
    };
  }

  private entries(value: object, encode: (value: unknown) => unknown): object {
    return Object.fromEntries(
      Object.keys(value).map((key) => {
        this.room -= key.length;
        const json = this.screen([key], ɵchildOf(value, key), encode);
        return [key.startsWith('$') ? `$${key}` : key, json];
      }),
    );
  }

  /** Encodes what `redact` lets through of a value that goes by these keys. */
  private screen(keys: string[], value: unknown, encode: (value: unknown) => unknown): unknown {
    const { redact } = this;
    const hidden = { $omitted: 'redacted' };
    if (typeof redact !== 'function') {
      return keys.some((key) => redact.includes(key)) ? hidden : encode(value);
    }
    try {
      for (const key of keys) value = redact(key, value);
    } catch (error) {
      this.onError(error);
      return hidden;
    }
    return encode(value);
  }

  private spend(size: number): void {
    if ((this.room -= size) < 0) throw TOO_LARGE;
  }
}
