import { isPlatformServer, Location, ViewportScroller } from '@angular/common';
import { DestroyRef, inject, InjectionToken, PLATFORM_ID, untracked } from '@angular/core';
import {
  Event,
  NavigationCancel,
  NavigationCancellationCode,
  NavigationEnd,
  NavigationError,
  NavigationSkipped,
  NavigationSkippedCode,
  Router,
  Scroll,
  UrlTree,
} from '@angular/router';
import {
  ɵDictionary,
  ɵEngine,
  ɵequal,
  ɵrestore,
  ɵrestoreAtStartup,
  ɵState,
  ɵWrite,
} from 'ngx-ioc-state';
import { currentNavigation, holdScroll, lastNavigation } from './navigations';
import { Param } from './param';
import { sameTexts, Texts } from './param-codec';
import { isTyping, TYPING_PAUSE_MS } from './typing';
import { WriteTimer } from './write-timer';

interface Change {
  readonly param: Param;
  readonly old: Texts;
  readonly next: Texts;
}

/** A navigation of the library's, with whatever redirects or overtakes it. */
interface OwnNavigation {
  readonly path: string;
  readonly hasEdits: boolean;
  redirected?: boolean;
}

/** One for the application, so that one navigation carries the changes of every service. */
export const URL_SYNC = /* @__PURE__ */ new InjectionToken('', { factory: () => new UrlSync() });

/**
 * Keeps keys and the URL's query in step. It navigates for a change of state, or after someone
 * else's navigation, and never because of how its own one ended. So no guard can make it loop.
 */
export class UrlSync {
  readonly #router = inject(Router);
  readonly #location = inject(Location);
  readonly #scroller = inject(ViewportScroller);
  readonly #committer = inject(ɵEngine).committer;
  /** On the server, a navigation would turn into a redirect. */
  readonly #writes = !isPlatformServer(inject(PLATFORM_ID));
  readonly #timer = new WriteTimer(() => this.#committer.guard(() => this.#write()));
  readonly #params = new Set<Param>();
  /** What the next write is for. To `tidy` is also to respell what means the right value already. */
  #due: 'follow' | 'tidy' | undefined;
  /** The URL that has just been tidied. If the app puts it back, it wants it that way. */
  #tidied: string | undefined;
  /** Whether the waiting edits earn a history entry. */
  #earnsEntry = false;
  /** The parameter whose typing made the current history entry. */
  #typedIn: Param | undefined;
  #lastEditAt = 0;
  #own: OwnNavigation | undefined;
  #ownEnding: Event | undefined;
  /** Whether the state rests on a URL that may never be reached, so that any ending is news. */
  #unsure = false;

  constructor() {
    const events = this.#router.events.subscribe((event) => untracked(() => this.#hear(event)));
    // The Router hears of Back only in a timer. A write before that would erase Forward.
    const pops = this.#location.subscribe(() => {
      if (this.#timer.cancelDelay()) this.#due ??= 'follow';
      this.#overruleEdits();
    });
    inject(DestroyRef).onDestroy(() => {
      events.unsubscribe();
      pops.unsubscribe();
    });
  }

  /** Starts to sync some keys of one state, and gives the hooks for that state. */
  add(state: ɵState, params: readonly Param[], debounceMs: number): Parameters<ɵState['hook']>[0] {
    const url = this.#startingUrl();
    const values: [string, unknown][] = [];
    for (const param of params) {
      param.known = param.textsIn(url);
      if (param.known.length) values.push([param.key, param.read(param.known)]);
    }
    ɵrestoreAtStartup(state, 'url', Object.fromEntries(values));
    for (const param of params) this.#params.add(param);
    this.#request('tidy');

    return {
      committed: (writes) => this.#committed(params, writes, debounceMs),
      reset: ({ only }) => only || this.#signedOut(params),
      ended: () => {
        for (const param of params) this.#params.delete(param);
        if (![...this.#params].some(({ edit }) => edit)) this.#timer.cancelDelay();
      },
    };
  }

  get #url(): UrlTree {
    return this.#router.parseUrl(this.#router.url);
  }

  get #address(): UrlTree {
    return this.#router.parseUrl(this.#location.path(true));
  }

  get #target(): UrlTree | undefined {
    const navigation = currentNavigation(this.#router);
    return navigation?.finalUrl ?? navigation?.extractedUrl;
  }

  #startingUrl(): UrlTree {
    const url = this.#target ?? (lastNavigation(this.#router) ? undefined : this.#address);
    if (url) this.#unsure = true;
    return url ?? this.#url;
  }

  #committed(params: readonly Param[], writes: readonly ɵWrite[], debounceMs: number): void {
    for (const { before, after, origin } of writes) {
      for (const param of params) {
        if (Object.is(before[param.key], after[param.key])) continue;
        const isEdit = !origin || origin === 'history';
        if (isEdit) this.#noteEdit(param);
        else if (origin === 'reset') param.edit = undefined;

        if (!isEdit || !debounceMs) this.#request('follow');
        else if (this.#writes) this.#timer.delay(debounceMs, () => this.#request('follow'));
      }
    }
  }

  #noteEdit(param: Param): void {
    const now = Date.now();
    if (now - this.#lastEditAt > TYPING_PAUSE_MS) this.#typedIn = undefined;
    this.#lastEditAt = now;
    this.#earnsEntry = true;
    param.edit = 'waiting';
    param.leftovers = [];
  }

  #overruleEdits(): void {
    for (const param of this.#params) param.edit &&= 'overruled';
  }

  #signedOut(params: readonly Param[]): void {
    for (const param of params) {
      param.edit = undefined;
      param.leftovers = [this.#url, this.#address, this.#target].map((url) =>
        url ? param.textsIn(url) : [],
      );
    }
    this.#earnsEntry = false;
    this.#clearAddress();
    this.#request('follow');
  }

  /** Needs no navigation, so no guard can refuse it, and it cancels nobody's way to a login page. */
  #clearAddress(): void {
    const signedOut = [...this.#params].filter(({ leftovers }) => leftovers.length);
    if (!this.#writes || !signedOut.length) return;
    const address = this.#address;
    const changes = signedOut
      .filter((param) => param.isLeftoverIn(address))
      .map((param) => ({ param, next: [] }));
    if (!changes.length) return;
    const path = this.#router.serializeUrl(withChanges(address, changes));
    this.#location.replaceState(path, '', this.#location.getState());
  }

  #hear(event: Event): void {
    if (event instanceof Scroll) {
      if (event.routerEvent === this.#ownEnding) holdScroll(event, this.#scroller);
    } else if (event instanceof NavigationCancel && isDiversion(event)) {
      // Another navigation follows at once, and its ending counts.
      if (!this.#own) return;
      this.#unsure = true;
      this.#own.redirected = event.code === NavigationCancellationCode.Redirect;
      // The app has made an edit and opened a page with it.
      if (!this.#own.redirected && this.#timer.isQueued) this.#own = undefined;
    } else if (
      event instanceof NavigationEnd ||
      event instanceof NavigationSkipped ||
      event instanceof NavigationCancel ||
      event instanceof NavigationError
    ) {
      this.#settle(event);
    }
  }

  #settle(event: Event): void {
    const own = this.#own;
    const unsure = this.#unsure;
    const url = this.#url;
    const moved = event instanceof NavigationEnd;
    const arrived =
      moved ||
      (event instanceof NavigationSkipped &&
        event.code === NavigationSkippedCode.IgnoredSameUrlNavigation);
    this.#own = undefined;
    this.#unsure = false;
    if (!own || !moved || unsure) this.#typedIn = undefined;

    // What was typed meanwhile was meant for the page that has been left.
    if (own && own.path !== pathOf(url)) this.#overruleEdits();
    else if (own) this.#ownEnding = event;

    if (arrived || unsure) this.#read(url, !!own?.redirected);
    // A refused edit stays in the state, and the next URL to arrive overrides it. Other values wait.
    else if (own && !own.hasEdits) for (const p of this.#params) p.known = p.textsIn(url);
    this.#clearAddress();

    if (moved && !own) {
      // That navigation has made a history entry, which the waiting edits share.
      this.#earnsEntry = false;
      this.#due = 'tidy';
    }
    if (this.#due) this.#request(this.#due);
  }

  /** `answersOlderEdit` says that the URL is a guard's version of what was sent before. */
  #read(url: UrlTree, answersOlderEdit: boolean): void {
    const news = new Map<ɵState, ɵDictionary>();
    for (const param of this.#params) {
      const { state, key, known, edit } = param;
      const texts = (param.known = param.textsIn(url));
      if (param.isLeftoverIn(url)) continue;
      param.leftovers = [];
      // A URL that merely lacks a parameter does not take back an edit that it never got.
      if (edit === 'waiting' && (answersOlderEdit || !texts.length)) continue;
      if (edit !== 'overruled' && sameTexts(texts, known)) continue;
      param.edit = undefined;
      const value = param.read(texts);
      if (!ɵequal(value, param.value)) news.set(state, { ...news.get(state), [key]: value });
    }
    for (const [state, values] of news) this.#committer.guard(() => ɵrestore(state, values));
  }

  #request(reason: 'follow' | 'tidy'): void {
    if (!this.#writes) return;
    if (this.#due !== 'tidy') this.#due = reason;
    this.#timer.soon();
  }

  #write(): void {
    const router = this.#router;
    const last = lastNavigation(router);
    // Navigating now would cancel the navigation under way; its ending calls this again.
    if (!this.#due || !last || currentNavigation(router)) return;
    if (this.#tidied !== router.url) this.#tidied = undefined;
    const tidies = this.#due === 'tidy' && !this.#tidied;
    const url = this.#url;
    const changes = this.#changesTo(url);
    const edits = changes.filter(({ param }) => param.edit);
    const earnsEntry = this.#earnsEntry;
    this.#due = undefined;
    this.#earnsEntry = false;
    this.#timer.cancelDelay();
    for (const param of this.#params) param.edit = undefined;

    if (!changes.some(changesMeaning)) {
      if (!tidies || !changes.length) return;
      this.#tidied = router.url;
    }
    const pushes = earnsEntry && edits.some((edit) => this.#needsEntry(edit));
    this.#typedIn = earnsEntry && edits.length === 1 ? edits[0].param : undefined;
    for (const { param, next } of changes) param.known = next;

    const { state, browserUrl, skipLocationChange } = last.extras;
    // Routers that know `scroll` then leave the page where it is; older ones ignore it.
    const extras = { state, browserUrl, skipLocationChange, scroll: 'manual' as const };
    this.#own = { path: pathOf(url), hasEdits: edits.length > 0 };
    router
      .navigateByUrl(withChanges(url, changes), { ...extras, replaceUrl: !pushes })
      .catch(this.#committer.report);
  }

  #changesTo(url: UrlTree): Change[] {
    const changes: Change[] = [];
    for (const param of this.#params) {
      // One `serialize` that throws must not hold up the other keys.
      this.#committer.guard(() => {
        const change = { param, old: param.textsIn(url), next: param.write() };
        if (!sameTexts(change.old, change.next)) changes.push(change);
      });
    }
    return changes;
  }

  #needsEntry({ param, old, next }: Change): boolean {
    const { history } = param.options;
    if (history) return history === 'push';
    const isText = typeof param.value === 'string';
    return !(param === this.#typedIn && isText && isTyping(old[0] ?? '', next[0] ?? ''));
  }
}

function isDiversion({ code }: NavigationCancel): boolean {
  return (
    code === NavigationCancellationCode.Redirect ||
    code === NavigationCancellationCode.SupersededByNewNavigation
  );
}

function changesMeaning({ param, old, next }: Change): boolean {
  return param.leftovers.length > 0 || !sameTexts(param.encode(param.decode(old)), next);
}

function pathOf(url: UrlTree): string {
  return `${new UrlTree(url.root)}`;
}

function withChanges(url: UrlTree, changes: readonly Omit<Change, 'old'>[]): UrlTree {
  const query = new Map<string, unknown>(Object.entries(url.queryParams));
  for (const { param, next } of changes) {
    if (next.length) query.set(param.name, next.length > 1 ? next : next[0]);
    else query.delete(param.name);
  }
  return new UrlTree(url.root, Object.fromEntries(query), url.fragment);
}
