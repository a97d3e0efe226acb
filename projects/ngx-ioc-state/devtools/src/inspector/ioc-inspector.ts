import { isPlatformBrowser } from '@angular/common';
import {
  ChangeDetectionStrategy,
  Component,
  DestroyRef,
  ElementRef,
  inject,
  Injector,
  NgZone,
  PLATFORM_ID,
  untracked,
} from '@angular/core';
import { element } from './dom';
import { Panel } from './panel';
import { STYLES } from './styles';

/**
 * A panel in the page with the live states, a timeline to search and travel in, the running
 * actions and the queries. It records from the moment that it is created, and needs no provider.
 *
 * @example
 * @Component({ imports: [IocInspector], template: '<router-outlet /> <ioc-inspector />' })
 * export class App {}
 */
@Component({
  selector: 'ioc-inspector',
  template: '',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class IocInspector {
  constructor() {
    if (!isPlatformBrowser(inject(PLATFORM_ID))) return;
    // No template: Angular copies the app's styles into each shadow root of its own, and updating
    // a view would run the change detection that is being debugged.
    const host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
    const root = host.shadowRoot ?? host.attachShadow({ mode: 'open' });
    const injector = inject(Injector);
    const panel = inject(NgZone).runOutsideAngular(() => untracked(() => new Panel(injector)));
    root.replaceChildren(panel.element);
    addStyles(root);
    inject(DestroyRef).onDestroy(() => panel.close());
  }
}

function addStyles(root: ShadowRoot): void {
  if (!root.adoptedStyleSheets) return root.append(element('style', {}, STYLES));
  // Unlike a style element, this passes a strict Content Security Policy.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLES);
  root.adoptedStyleSheets = [sheet];
}
