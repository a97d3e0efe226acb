// The page under test. It is compiled in the browser, so that it needs only a bundler.
import '@angular/compiler';
import { provideZonelessChangeDetection, runInInjectionContext } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { current, IocService, stateOf } from 'ngx-ioc-state';

class Sample extends IocService<object> {}

declare global {
  interface Window {
    drafts: {
      /** Runs one mutation of a new service, and gives the state that it leaves. */
      edit(defaults: object, recipe: (draft: any) => void): object;
      current: typeof current;
    };
  }
}

void createApplication({ providers: [provideZonelessChangeDetection()] }).then(({ injector }) => {
  window.drafts = {
    current,
    edit(defaults, recipe) {
      const sample = runInInjectionContext(
        injector,
        () => new Sample('sample', defaults, { scoped: true }),
      );
      stateOf(sample).mutate((draft) => void recipe(draft));
      return sample.state();
    },
  };
});
