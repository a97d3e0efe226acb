import { provideIocState } from 'ngx-ioc-state';
import { iocMiddleware, iocReducer, reduxBridge } from 'ngx-ioc-state/redux';
import { resetOn } from 'ngx-ioc-state/reset';
import { transferState } from 'ngx-ioc-state/ssr';
import { applyMiddleware, combineReducers, legacy_createStore } from 'redux';
import { Activity } from './services';

export const redux = legacy_createStore(
  combineReducers({ ioc: iocReducer }),
  undefined,
  applyMiddleware(iocMiddleware),
);

export const shopProviders = provideIocState({
  services: [Activity],
  plugins: [
    transferState(['origin', 'catalogue']),
    reduxBridge(() => redux),
    resetOn('catalogue.leave'),
  ],
});
