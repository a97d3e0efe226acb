import { DOCUMENT, inject, Injectable } from '@angular/core';
import { InvokeOrder, watch } from 'ngx-ioc-state';
import { Settings } from './settings';

/** Mirrors the settings onto `<html>` for the style sheet. It has no state. */
@InvokeOrder(1)
@Injectable({ providedIn: 'root' })
export class Appearance {
  private readonly settings = inject(Settings);
  private readonly root = inject(DOCUMENT).documentElement;

  start(): void {
    watch(this.settings, 'theme', (theme) => this.root.setAttribute('data-theme', theme));
    watch(this.settings, 'density', (density) => this.root.setAttribute('data-density', density));
  }
}
