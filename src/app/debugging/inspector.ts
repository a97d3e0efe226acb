import { ChangeDetectionStrategy, Component } from '@angular/core';
import { IocInspector } from 'ngx-ioc-state/devtools';

/**
 * The shell defers this, and not `<ioc-inspector>` itself: a dynamic import of the entry point
 * would keep all of its exports in the bundle, `devtools()` among them.
 */
@Component({
  selector: 'app-inspector',
  imports: [IocInspector],
  template: `<ioc-inspector />`,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Inspector {}
