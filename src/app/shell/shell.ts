import { isPlatformBrowser } from '@angular/common';
import {
  ApplicationRef,
  ChangeDetectionStrategy,
  Component,
  inject,
  PLATFORM_ID,
  signal,
} from '@angular/core';
import { RouterLink, RouterLinkActive, RouterOutlet } from '@angular/router';
import { AccountPicker } from '../account/account-picker';
import { Inspector } from '../debugging/inspector';
import { FailureList } from '../failures/failure-list';
import { Icon } from '../ui/icon';

@Component({
  selector: 'app-root',
  imports: [
    AccountPicker,
    FailureList,
    Icon,
    Inspector,
    RouterLink,
    RouterLinkActive,
    RouterOutlet,
  ],
  templateUrl: './shell.html',
  styleUrl: './shell.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
  // Browser tests wait for this: until then the page is only the server's HTML.
  host: { '[attr.data-ready]': 'ready()' },
})
export class Shell {
  protected readonly ready = signal(false);
  protected readonly inspecting = signal(false);

  constructor() {
    if (!isPlatformBrowser(inject(PLATFORM_ID))) return;
    void inject(ApplicationRef)
      .whenStable()
      .then(() => this.ready.set(true));
  }
}
