import { failure } from './failure';
import { PersistStorage } from './persist-types';
import { Steps } from './steps';

/** How many backups are kept beside the latest. */
const OLDER_BACKUPS = 3;

/** One key of a storage, and its backups. Every failure comes out as `STORAGE_FAILED`. */
export class Slot {
  /** `open` runs for each call, since merely reading `window.localStorage` can throw. */
  constructor(
    private readonly open: () => PersistStorage,
    private readonly key: string,
  ) {}

  read(key = this.key): Steps<string | null> {
    return this.call(`"${key}" could not be read`, function* (storage) {
      const text = (yield storage.getItem(key)) ?? null;
      if (text === null || typeof text === 'string') return text;
      throw new TypeError('getItem gave no string');
    });
  }

  write(text: string, key = this.key): Steps {
    return this.call(`"${key}" could not be saved`, function* (storage) {
      yield storage.setItem(key, text);
    });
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
      return yield* work(this.open());
    } catch (cause) {
      throw failure('STORAGE_FAILED', problem, cause);
    }
  }
}
