import { ActionStatus, ALL, Controls } from './action-status';

const MAX_ENDED = 100;

/** The status of each key that is running, ended lately, or is being read. */
export class KeyStatuses {
  readonly #running = new Map<unknown, ActionStatus>();
  /** Oldest first. */
  readonly #ended = new Map<unknown, ActionStatus>();
  /** A table may ask about 10,000 keys. Each gets signals of its own, for as long as it reads them. */
  readonly #watched = new Map<unknown, WeakRef<ActionStatus>>();
  readonly #registry = new FinalizationRegistry((key) => {
    if (!this.#watched.get(key)?.deref()) this.#watched.delete(key);
  });
  readonly #controls: Controls;

  constructor(controls: Controls) {
    this.#controls = controls;
  }

  watch(key: unknown): ActionStatus {
    let status = this.#watched.get(key)?.deref();
    if (!status) {
      this.#watched.set(key, new WeakRef((status = this.#find(key))));
      this.#registry.register(status, key);
    }
    return status;
  }

  open(key: unknown): ActionStatus {
    const status = this.#find(key);
    this.#ended.delete(key);
    this.#running.set(key, status);
    return status;
  }

  /** The key's last call has ended. */
  close(key: unknown): void {
    this.#ended.set(key, this.#find(key));
    this.#running.delete(key);
    if (this.#ended.size > MAX_ENDED) this.forget(this.#ended.keys().next().value);
  }

  forget(key: unknown): void {
    for (const each of key === ALL ? [...this.#ended.keys()] : [key]) {
      this.#ended.get(each)?.forget(ALL);
      this.#ended.delete(each);
    }
  }

  #find(key: unknown): ActionStatus {
    return (
      this.#running.get(key) ??
      this.#ended.get(key) ??
      this.#watched.get(key)?.deref() ??
      new ActionStatus(this.#controls, key)
    );
  }
}
