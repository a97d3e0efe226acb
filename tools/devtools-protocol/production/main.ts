import { Component, inject, provideZonelessChangeDetection, ViewContainerRef } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideIocState } from 'ngx-ioc-state';
import { devtools, IocInspector, logger } from 'ngx-ioc-state/devtools';

declare const ngDevMode: unknown;

@Component({ selector: 'app-root', template: 'The app' })
class App {
  constructor() {
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      inject(ViewContainerRef).createComponent(IocInspector);
    }
  }
}

void bootstrapApplication(App, {
  providers: [
    provideZonelessChangeDetection(),
    provideIocState({
      plugins: typeof ngDevMode === 'undefined' || ngDevMode ? [devtools(), logger()] : [],
    }),
  ],
});
