// What differs between the Routers of Angular 20, 21 and 22.
import { ViewportScroller } from '@angular/common';
import { Navigation, Router, Scroll } from '@angular/router';

type Reader = () => Navigation | null;

/** The navigation that is under way. From Angular 20.2 on, this is tracked. */
export function currentNavigation(router: Router): Navigation | null {
  const readers: Partial<Record<'currentNavigation' | 'getCurrentNavigation', Reader>> = router;
  return (readers.currentNavigation ?? readers.getCurrentNavigation)!.call(router);
}

/** The navigation that led to the page that is shown. `navigated` is also true after a refusal. */
export function lastNavigation(router: Router): Navigation | null {
  // It became a signal in Angular 21.
  const last = router.lastSuccessfulNavigation as Reader | Navigation | null;
  return typeof last === 'function' ? last() : last;
}

/** Does what the extra `scroll: 'manual'` does from Angular 21.1 on. */
export function holdScroll(event: Scroll, scroller: ViewportScroller): void {
  if ('scrollBehavior' in (event as object)) return;
  const position = scroller.getScrollPosition();
  // The Router's scroller hears the event next. Given a position, it moves no focus to an anchor.
  Object.assign(event, { position });
  // In its mode 'top' it scrolls all the same, which this takes back before the page is painted.
  queueMicrotask(() => {
    if (`${scroller.getScrollPosition()}` !== `${position}`) scroller.scrollToPosition(position);
  });
}
