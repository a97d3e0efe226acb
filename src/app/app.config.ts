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
import { resetOn } from 'ngx-ioc-state/reset';
import { transferState } from 'ngx-ioc-state/ssr';
import { Account } from './account/account';
import { nameAccount } from './account/name-account';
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
    provideHttpClient(withFetch(), withInterceptors([nameAccount, applyConditions, callAsVisitor])),
    // The state itself travels with the page, so the responses behind it need not.
    provideClientHydration(withEventReplay(), withNoHttpTransferCache()),
    provideIocState({
      // Filter reads the URL as it is created. Were Search the first to inject it, Search would
      // hear `filter.restore` before its own fields exist.
      services: [Account, Appearance, Board, Filter, Search, Drafts, Activity],
      plugins: [
        resetOn('account.leave', { keep: ['settings', 'network'] }),
        transferState(['account', 'board', 'search']),
        ...debugPlugins,
      ],
    }),
    // Not awaited: the page can show its loading state meanwhile.
    provideAppInitializer(() => inject(Startup).run()),
  ],
};
