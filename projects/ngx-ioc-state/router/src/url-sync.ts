import { isPlatformServer, Location } from '@angular/common';
import { Injector, PendingTasks, PLATFORM_ID, untracked } from '@angular/core';
import {
  Event,
  Navigation,
  NavigationCancel,
  NavigationEnd,
  NavigationError,
  NavigationSkipped,
  Router,
  UrlTree,
} from '@angular/router';
import { ɵDictionary, ɵState, ɵrestore, ɵrestoreAtStartup, ɵWrite } from 'ngx-ioc-state';
import { Subscription } from 'rxjs';
import { decode, encode, sameTexts, Texts } from './param-codec';
import { isTyping } from './typing';

/** Keeps some keys of a state and the URL's query in step. */
export class UrlSync {
  private readonly router: Router;
  private readonly pendingTasks: PendingTasks;
  private readonly subscription: Subscription;
  private readonly writes: boolean;
  /** What the URL is believed to hold. Only a difference from this is news for the state. */
  private readonly known = new Map<string, Texts>();
  /** What the URL still has to follow: an edit earns a history entry, a correction does not. */
  private owed: 'edit' | 'correction' | undefined;
  /** The keys whose edits the URL has yet to get. A URL that lacks one does not reset it. */
  private readonly edited = new Set<string>();
  /** The key whose edit made the current history entry, if it was only one. */
  private entryKey: string | undefined;
  /** Whether the navigation under way is this object's own. */
  private navigating = false;

  constructor(
    private readonly state: ɵState,
    private readonly keys: readonly string[],
    injector: Injector,
  ) {
    this.router = injector.get(Router);
    this.pendingTasks = injector.get(PendingTasks);
    ɵrestoreAtStartup(state, 'url', this.read(this.startingUrl(injector.get(Location))));
    this.subscription = this.router.events.subscribe((event) => this.onRouterEvent(event));

    // On the server, a navigation would turn into a redirect.
    this.writes = !isPlatformServer(injector.get(PLATFORM_ID));
    this.owe('correction');
  }

  ended(): void {
    this.subscription.unsubscribe();
  }

  private startingUrl(location: Location): UrlTree {
    const navigation = this.currentNavigation();
    if (navigation) return navigation.finalUrl ?? navigation.extractedUrl;
    return this.router.parseUrl(this.router.navigated ? this.router.url : location.path());
  }

  private currentNavigation(): Navigation | null {
    // The signal replaced the method in Angular 20.2.
    const router: Partial<
      Record<'currentNavigation' | 'getCurrentNavigation', () => Navigation | null>
    > = this.router;
    return untracked(() => (router.currentNavigation ?? router.getCurrentNavigation)!.call(router));
  }

  /** The values of the keys whose parameters differ from what was known. */
  private read(url: UrlTree): ɵDictionary {
    const news: [string, unknown][] = [];
    for (const key of this.keys) {
      const texts = textsOf(url, key);
      if (!sameTexts(texts, this.known.get(key) ?? []) && (texts.length || !this.edited.has(key))) {
        news.push([key, decode(texts, this.state.defaults[key])]);
      }
      this.known.set(key, texts);
    }
    return Object.fromEntries(news);
  }

  private onRouterEvent(event: Event): void {
    if (event instanceof NavigationEnd) {
      // Someone else's navigation has made a history entry, which waiting edits then share.
      if (!this.navigating) this.entryKey = this.owed = undefined;
      this.navigating = false;
      const news = this.read(this.router.parseUrl(event.urlAfterRedirects));
      if (Object.keys(news).length) this.state.committer.guard(() => ɵrestore(this.state, news));
      this.owe('correction');
    } else if (
      event instanceof NavigationCancel ||
      event instanceof NavigationError ||
      event instanceof NavigationSkipped
    ) {
      // A refused navigation is not tried again, or a guard would start a loop.
      if (this.navigating) this.read(this.router.parseUrl(this.router.url));
      this.navigating = false;
      if (this.owed) this.owe(this.owed);
    }
  }

  committed(writes: readonly ɵWrite[]): void {
    for (const { before, after, origin } of writes) {
      const changed = this.keys.filter((key) => before[key] !== after[key]);
      const isEdit = !origin || origin === 'history';
      if (isEdit) for (const key of changed) this.edited.add(key);
      if (changed.length) this.owe(isEdit ? 'edit' : 'correction');
    }
  }

  private owe(reason: 'edit' | 'correction'): void {
    if (!this.writes || this.subscription.closed) return;
    if (this.owed !== 'edit') this.owed = reason;
    // Later, so that a burst of changes is one navigation.
    this.pendingTasks.run(async () => {
      await undefined;
      this.write();
    });
  }

  private write(): void {
    const { router, state, owed } = this;
    // Navigating now would cancel the navigation under way; its end calls this again.
    if (!owed || this.subscription.closed || !router.navigated || this.currentNavigation()) return;
    this.owed = undefined;
    this.edited.clear();

    const url = router.parseUrl(router.url);
    const value = state.peek();
    const changes = this.keys
      .map((key) => ({
        key,
        old: textsOf(url, key),
        next: encode(value[key], state.defaults[key]),
      }))
      .filter(({ old, next }) => !sameTexts(old, next));
    if (!changes.length) return;

    const params = new Map<string, unknown>(Object.entries(url.queryParams));
    for (const { key, next } of changes) {
      this.known.set(key, next);
      if (next.length) params.set(key, next.length > 1 ? next : next[0]);
      else params.delete(key);
    }
    const [{ key, old, next }] = changes;
    const onlyKey = changes.length === 1 ? key : undefined;
    const continuesTyping =
      key === this.entryKey &&
      typeof value[key] === 'string' &&
      !!onlyKey &&
      isTyping(old[0] ?? '', next[0] ?? '');
    this.entryKey = owed === 'edit' ? onlyKey : undefined;
    this.navigate(
      new UrlTree(url.root, Object.fromEntries(params), url.fragment),
      owed !== 'edit' || continuesTyping,
    );
  }

  private navigate(url: UrlTree, replaceUrl: boolean): void {
    // Routers that know `scroll` then leave the page where it is; older ones ignore it.
    const extras = { replaceUrl, scroll: 'manual' as const };
    this.navigating = true;
    this.router.navigateByUrl(url, extras).catch(this.state.committer.report);
  }
}

function textsOf(url: UrlTree, key: string): Texts {
  return url.queryParamMap.getAll(key);
}
