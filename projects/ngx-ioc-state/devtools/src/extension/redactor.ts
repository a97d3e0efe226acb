import { IMutation } from 'ngx-ioc-state';

/** Takes the place of a value that must not be sent. */
export const HIDDEN = /* @__PURE__ */ Symbol('hidden');
const MAX_SECRETS = 1000;

export type Redact = readonly string[] | ((key: string, value: unknown) => unknown);

/** Applies the `redact` option. Each method gives the value to send, or `HIDDEN`. */
export class Redactor {
  /** Strings that were redacted, oldest first. A payload often holds one under no key at all. */
  private readonly secrets = new Set<string>();

  constructor(
    private readonly redact: Redact,
    private readonly onError: (error: unknown) => void,
  ) {}

  state(name: string, value: unknown): unknown {
    const baseName = name.replace(/#\d+$/, '');
    if (this.lists(baseName)) return HIDDEN;
    // `cart/cart.load` has a query's entries: data of that state, and payloads of that type.
    const [, host, type] = /^(.+?)\/(.+)$/.exec(baseName) ?? [];
    const shown = host ? this.state(host, value) : value;
    if (shown === HIDDEN) return shown;
    const result = type ? this.payload({ type, payload: shown }) : shown;
    return result === HIDDEN ? result : this.child(name, result);
  }

  payload({ type, payload }: IMutation): unknown {
    const started = type.replace(/ (success|error)$/, '');
    // `auth.restore` carries the state `auth`, and `user.password` the password.
    const words = started.split('.');
    if ([started, ...words].some((key) => this.lists(key))) return HIDDEN;
    const keys = [...new Set([type, words.at(-1)!])];
    return keys.reduce(
      (value, key) => (value === HIDDEN ? value : this.apply(key, value)),
      payload,
    );
  }

  child(key: string, value: unknown): unknown {
    const result = this.apply(key, value);
    if (value && typeof value === 'string' && result !== value) this.remember(value);
    return result;
  }

  isSecret(value: unknown): boolean {
    return typeof value === 'string' && this.secrets.has(value);
  }

  private lists(key: string): boolean {
    return typeof this.redact !== 'function' && this.redact.includes(key);
  }

  private apply(key: string, value: unknown): unknown {
    const { redact } = this;
    if (typeof redact !== 'function') return this.lists(key) ? HIDDEN : value;
    try {
      return redact(key, value);
    } catch (error) {
      this.onError(error);
      return HIDDEN;
    }
  }

  private remember(secret: string): void {
    const { secrets } = this;
    secrets.delete(secret);
    secrets.add(secret);
    if (secrets.size > MAX_SECRETS) secrets.delete(secrets.values().next().value!);
  }
}
