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
import { provideRouter, withComponentInputBinding, withInMemoryScrolling } from '@angular/router';
import { IocStore, provideIocState } from 'ngx-ioc-state';
import { resetOn } from 'ngx-ioc-state/reset';
import { transferState } from 'ngx-ioc-state/ssr';
import { Account } from './account/account';
import { nameAccount } from './account/name-account';
import { Activity } from './activity/activity';
import { routes } from './app.routes';
import { debugPlugins } from './debugging/debug-plugins';
import { Drafts } from './editor/drafts';
import { applyConditions } from './network/apply-conditions';
import { callAsVisitor } from './network/call-as-visitor';
import { Appearance } from './settings/appearance';

export const appConfig: ApplicationConfig = {
  providers: [
    provideBrowserGlobalErrorListeners(),
    provideZonelessChangeDetection(),
    provideRouter(
      routes,
      withComponentInputBinding(),
      withInMemoryScrolling({ scrollPositionRestoration: 'enabled' }),
    ),
    provideHttpClient(withFetch(), withInterceptors([nameAccount, applyConditions, callAsVisitor])),
    // The state itself travels with the page, so the responses behind it need not.
    provideClientHydration(withEventReplay(), withNoHttpTransferCache()),
    provideIocState({
      services: [Account, Appearance, Drafts, Activity],
      plugins: [
        resetOn('account.leave', { keep: ['settings', 'network'] }),
        transferState(['account', 'board', 'archive']),
        ...debugPlugins,
      ],
    }),
    provideAppInitializer(() => inject(IocStore).orderedInvoke('start')),
  ],
};
