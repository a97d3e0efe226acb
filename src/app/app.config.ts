import { provideHttpClient, withFetch, withInterceptors } from '@angular/common/http';
import {
  ApplicationConfig,
  inject,
  provideAppInitializer,
  provideBrowserGlobalErrorListeners,
  provideZonelessChangeDetection,
} from '@angular/core';
import {
  provideClientHydration,
  withEventReplay,
  withNoHttpTransferCache,
} from '@angular/platform-browser';
import { provideRouter } from '@angular/router';
import { provideIocState } from 'ngx-ioc-state';
import { transferState } from 'ngx-ioc-state/ssr';
import { Activity } from './activity/activity';
import { routes } from './app.routes';
import { Board } from './board/board';
import { debugPlugins } from './debugging/debug-plugins';
import { Drafts } from './editor/drafts';
import { Filter } from './filter/filter';
import { Search } from './filter/search';
import { applyConditions } from './network/apply-conditions';
import { callAsVisitor } from './network/call-as-visitor';
import { Appearance } from './settings/appearance';
import { Startup } from './shell/startup';

export const appConfig: ApplicationConfig = {
  providers: [
    provideBrowserGlobalErrorListeners(),
    provideZonelessChangeDetection(),
    provideRouter(routes),
    provideHttpClient(withFetch(), withInterceptors([applyConditions, callAsVisitor])),
    // The state itself travels with the page, so the responses behind it need not.
    provideClientHydration(withEventReplay(), withNoHttpTransferCache()),
    provideIocState({
      // Filter reads the URL as it is created. Were Search the first to inject it, Search would
      // hear `filter.restore` before its own fields exist.
      services: [Appearance, Board, Filter, Search, Drafts, Activity],
      plugins: [transferState(['board', 'search']), ...debugPlugins],
    }),
    // Not awaited: the page can show its loading state meanwhile.
    provideAppInitializer(() => inject(Startup).run()),
  ],
};
