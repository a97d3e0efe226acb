import { weigh } from '../scripts/bundle.mjs';
import { kilobytes } from '../scripts/write-table.mjs';
import { printTable } from './table.mjs';

/** What it takes in each library to hold state, change it, and react to a change. */
const IMPORTS = {
  'ngx-ioc-state': `export { IocService, Mutation, OnMutation } from 'ngx-ioc-state';`,
  'SignalStore with events': `export { patchState, signalStore, withMethods, withState } from '@ngrx/signals';
    export { Dispatcher, event, Events, on, withEventHandlers, withReducer } from '@ngrx/signals/events';`,
  'NgRx Store with effects': `export { createAction, createReducer, createSelector, on, provideStore, Store } from '@ngrx/store';
    export { Actions, createEffect, ofType, provideEffects } from '@ngrx/effects';`,
  NGXS: `export { Action, Actions, ofActionSuccessful, provideStore, Selector, State, Store } from '@ngxs/store';`,
};

export async function reportSizes() {
  const rows = [];
  for (const [label, source] of Object.entries(IMPORTS)) {
    const { bytes } = await weigh(source, import.meta.dirname);
    rows.push([label, kilobytes(bytes)]);
  }
  await printTable('Size', ['Library', 'Minified and gzipped'], rows);
}
