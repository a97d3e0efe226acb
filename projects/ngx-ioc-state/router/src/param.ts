import { UrlTree } from '@angular/router';
import { IocStateError, ɵequal, ɵisObject, ɵState } from 'ngx-ioc-state';
import { fitsInUrl, parse, sameTexts, serialize, Texts } from './param-codec';

declare const ngDevMode: unknown;

/**
 * How one key appears in the URL. With both functions, the key may have any type.
 *
 * @example
 * const tags: QueryParamOptions<string[]> = {
 *   name: 't',
 *   parse: ([text]) => text.split(','),
 *   serialize: (list) => [list.join()],
 * };
 */
export interface QueryParamOptions<T> {
  /** The parameter's name. By default it is the key. */
  name?: string;
  /** Gets one value or more. A throw, `undefined` or `NaN` means the key's default. */
  parse?(values: string[]): T | undefined;
  /** Gives the parameter's values. */
  serialize?(value: T): string[];
  /** Whether an edit adds a history entry. By default it does, unless it goes on typing. */
  history?: 'push' | 'replace';
}

/** One key of a state, and its query parameter. */
export class Param {
  readonly name: string;
  /** What the URL has, or was last sent. Only a difference from this is news for the state. */
  known: Texts = [];
  /** Whether the URL has yet to get an edit. One that is `overruled` gives way to the next URL. */
  edit: 'waiting' | 'overruled' | undefined;
  /** What a user who has signed out left in the URL. */
  leftovers: Texts[] = [];
  readonly #fallback: unknown;
  #warned?: boolean;

  constructor(
    readonly state: ɵState,
    readonly key: string,
    readonly options: QueryParamOptions<unknown> = {},
  ) {
    this.name = options.name ?? key;
    this.#fallback = state.defaults[key];
    if (!(options.parse && options.serialize) && !fitsInUrl(this.#fallback)) {
      throw new IocStateError(
        'BAD_OPTION',
        `"${state.name}.${key}" cannot go in a URL without parse and serialize in \`params\``,
      );
    }
  }

  get value(): unknown {
    return this.state.peek()[this.key];
  }

  textsIn(url: UrlTree): Texts {
    return url.queryParamMap.getAll(this.name);
  }

  isLeftoverIn(url: UrlTree): boolean {
    return this.leftovers.some((texts) => texts.length && sameTexts(texts, this.textsIn(url)));
  }

  /** The value that some texts stand for. `onUnreadable` hears if that is only the default. */
  decode(texts: Texts, onUnreadable?: (cause: unknown) => void): unknown {
    if (!texts.length) return this.#fallback;
    let cause: unknown;
    try {
      const { options } = this;
      const value = options.parse ? options.parse([...texts]) : parse(texts, this.#fallback);
      if (value !== undefined && !Number.isNaN(value)) return value;
    } catch (error) {
      cause = error;
    }
    onUnreadable?.(cause);
    return this.#fallback;
  }

  /** The default stays out of the URL. */
  encode(value: unknown): Texts {
    const fallback = this.#fallback;
    if (ɵequal(value, fallback)) return [];
    const texts = this.#serialize(value);
    return fallback != null && sameTexts(texts, this.#serialize(fallback)) ? [] : texts;
  }

  /** Like `decode`, for texts that have just arrived. */
  read(texts: Texts): unknown {
    return this.decode(texts, (cause) => {
      if (typeof ngDevMode === 'undefined' || ngDevMode) {
        const model = [this.#fallback].flat()[0];
        const why = this.options.parse
          ? `its parse function ${cause ? `threw ${cause}` : 'gave no value'}`
          : texts.length > 1 && !Array.isArray(this.#fallback)
            ? 'the key holds only one value'
            : `that is not clearly a ${typeof model}`;
        console.warn(
          `ngx-ioc-state: the query parameter "${this.name}" is ${JSON.stringify(texts)}, but ${why}. So "${this.state.name}.${this.key}" has its default.`,
        );
      }
    });
  }

  /** The texts of the key's value, as they are about to go into the URL. */
  write(): Texts {
    const { value } = this;
    const texts = this.encode(value);
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      const back = this.decode(texts);
      // Instances can be compared only by their texts.
      const isSame =
        ɵequal(back, value) ||
        (this.options.serialize &&
          ɵisObject(back) &&
          ɵisObject(value) &&
          sameTexts(this.#serialize(back), this.#serialize(value)));
      if (!isSame && !this.#warned) {
        this.#warned = true;
        console.warn(
          `ngx-ioc-state: the URL cannot give "${this.state.name}.${this.key}" back as it is. Give the key a parse and a serialize that fit, in the \`params\` of syncQueryParams(). Its value, and what a reload would give:`,
          value,
          back,
        );
      }
    }
    return texts;
  }

  #serialize(value: unknown): Texts {
    const texts = this.options.serialize ? this.options.serialize(value) : serialize(value);
    // Half of a surrogate pair cannot be put in a URL at all.
    return texts.map((text) => text.replace(/\p{Surrogate}/gu, '\uFFFD'));
  }
}
