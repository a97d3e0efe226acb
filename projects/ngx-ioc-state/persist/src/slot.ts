import { coded } from './failure';
import { PersistStorage } from './persist-types';
import { Steps } from './jobs';
import { Place, Update } from './storage';

/** How many backups are kept beside the latest. */
const OLDER_BACKUPS = 3;

/** One key of a storage, and its backups. Every failure comes out as `STORAGE_FAILED`. */
export class Slot {
  constructor(
    readonly place: Place,
    readonly key: string,
  ) {}

  read(key = this.key): Steps<string | null> {
    return this.call(`"${key}" could not be read`, function* (storage) {
      return asText(yield storage.getItem(key));
    });
  }

  write(text: string, key = this.key): Steps {
    return this.call(`"${key}" could not be saved`, function* (storage) {
      yield storage.setItem(key, text);
    });
  }

  /** Reads, and writes what `change` gives, if anything. IndexedDB does both in one transaction. */
  *update(change: Update): Steps {
    const { key, place } = this;
    if (place.extras) {
      return yield* this.call(`"${key}" could not be saved`, function* () {
        yield place.extras!.transact(key, (text) => change(asText(text)));
      });
    }
    const text = change(yield* this.read());
    if (text !== undefined) yield* this.write(text);
  }

  /** Removes the text and its backups. One failure does not spare the others. */
  *erase(): Steps {
    const older = Array.from({ length: OLDER_BACKUPS }, (_, index) => `:backup:${index + 1}`);
    let failed: unknown;
    for (const suffix of ['', ':backup', ...older]) {
      try {
        yield* this.remove(this.key + suffix);
      } catch (error) {
        failed ??= error;
      }
    }
    if (failed) throw failed;
  }

  remove(key = this.key): Steps {
    return this.call(`"${key}" could not be removed`, function* (storage) {
      yield storage.removeItem(key);
    });
  }

  /** An earlier backup moves aside, since it may be the one that holds the user's work. */
  *backUp(text: string): Steps {
    const key = `${this.key}:backup`;
    const earlier = yield* this.read(key);
    if (earlier === text) return;
    if (earlier) {
      let place = 1;
      while (
        place < OLDER_BACKUPS &&
        ((yield* this.read(`${key}:${place}`)) ?? earlier) !== earlier
      ) {
        place++;
      }
      yield* this.write(earlier, `${key}:${place}`);
    }
    yield* this.write(text, key);
  }

  private *call<T>(problem: string, work: (storage: PersistStorage) => Steps<T>): Steps<T> {
    try {
      return yield* work(this.place.open());
    } catch (cause) {
      throw coded('STORAGE_FAILED', problem, cause);
    }
  }
}

function asText(answer: unknown): string | null {
  const text = answer ?? null;
  if (text === null || typeof text === 'string') return text;
  throw new TypeError('getItem gave no string');
}
