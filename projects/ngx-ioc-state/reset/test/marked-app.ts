// An application that uses every feature, and the ways in which one user's text gets into it.
import { Location } from '@angular/common';
import { provideLocationMocks } from '@angular/common/testing';
import { Component, makeStateKey, TransferState } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { FormControl } from '@angular/forms';
import { provideRouter, Router } from '@angular/router';
import { configureStore } from '@reduxjs/toolkit';
import { action, provideIocState, receive } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { IocInspector } from 'ngx-ioc-state/devtools';
import { syncForm } from 'ngx-ioc-state/forms';
import { undoable } from 'ngx-ioc-state/history';
import { getSnapshot, indexedDb, persist, restoreSnapshot } from 'ngx-ioc-state/persist';
import { stateful } from 'ngx-ioc-state/plain';
import { query } from 'ngx-ioc-state/query';
import { iocReducer, reduxBridge } from 'ngx-ioc-state/redux';
import { resetOn } from 'ngx-ioc-state/reset';
import { syncQueryParams } from 'ngx-ioc-state/router';
import { transferState } from 'ngx-ioc-state/ssr';
import { setUpMonitor } from '../../devtools/test/monitor';
import { box, deferred, flush, inContext } from '../../test/kit';

export const MARKER = 'SECRET';

@Component({ template: '' })
class Blank {}

/** A storage of the user's own, whose calls take a task. */
function slowStorage(texts: Map<string, string>) {
  const later = <T>(work: () => T) =>
    new Promise<T>((resolve) => setTimeout(() => resolve(work())));
  return {
    getItem: (key: string) => later(() => texts.get(key) ?? null),
    setItem: (key: string, text: string) => later(() => void texts.set(key, text)),
    removeItem: (key: string) => later(() => void texts.delete(key)),
  };
}

function readDatabase() {
  return new Promise((resolve) => {
    const opening = indexedDB.open('ngx-ioc-state');
    opening.onsuccess = () => {
      const all = opening.result.transaction('states').objectStore('states').getAll();
      all.onsuccess = () => resolve(all.result);
      opening.result.close();
    };
  });
}

export async function tick() {
  TestBed.tick();
  await new Promise((resolve) => setTimeout(resolve));
}

export async function startMarkedApp() {
  localStorage.setItem('ioc:local', `damaged ${MARKER}`);
  localStorage.setItem('ioc:unopened', `{"ioc":1,"version":1,"state":{"text":"${MARKER}"}}`);
  const redux = configureStore({ reducer: { ioc: iocReducer }, middleware: () => [] as any });
  const { store, errors, monitor } = setUpMonitor(
    {},
    provideRouter([{ path: '**', component: Blank }]),
    provideLocationMocks(),
    provideIocState({
      plugins: [
        resetOn('signOut', { keep: ['theme'] }),
        reduxBridge(() => redux),
        transferState(['rendered']),
      ],
    }),
  );
  const carried = TestBed.inject(TransferState);
  carried.set(makeStateKey<object>('ioc:rendered'), { text: MARKER });
  await TestBed.inject(Router).navigateByUrl('/');
  const inspector: ShadowRoot = TestBed.createComponent(IocInspector).nativeElement.shadowRoot;

  let user = MARKER;
  const sent: string[] = [];
  const requests: { answer: () => void; refuse: () => void }[] = [];
  /** The server answers with the name of whoever asked. */
  const request = (body = '') => {
    const [asker, reply] = [user, deferred<string>()];
    sent.push(`${asker} ${body}`);
    requests.push({ answer: () => reply.resolve(asker), refuse: () => reply.reject(asker) });
    return reply.promise;
  };

  const own = new Map<string, string>();
  const never = deferred();
  const app = inContext(() => {
    const storages = {
      local: 'local',
      session: 'session',
      database: indexedDb(),
      own: slowStorage(own),
    } as const;
    const stored = Object.entries(storages).map(([name, storage]) => {
      const service = box(name, { text: '' });
      return { service, saved: persist(service, { storage, onReset: 'remove' }) };
    });
    const notes = box('notes', { text: '', rows: [] as { id: string }[] });
    const rows = collection(notes, 'rows');
    const filter = box('filter', { text: '' });
    const control = new FormControl('', { nonNullable: true });
    syncQueryParams(filter, { keys: ['text'] });
    syncForm(filter, 'text', control);
    const row = query(
      notes,
      'row',
      async (run, n: number) => ({ id: `${await run.call(request())} ${n}` }),
      { into: rows, retries: 0 },
    );
    const theme = box('theme', { dark: false });
    return {
      stored,
      notes,
      rows,
      control,
      theme,
      row,
      read: row.resource(() => [1]),
      history: undoable(notes, { keys: ['text'] }),
      plain: stateful({ text: '' }, 'plain'),
      scoped: box('editor', { text: '' }, { scoped: true }),
      save: action(
        notes,
        'save',
        async (run, text: string) => {
          const answer = await run.call(request(text));
          run.receive(() => stored[0].service.edit({ text: answer }));
          return answer;
        },
        {
          optimistic: (text) => notes.edit((draft) => void (draft.text = text)),
          concurrency: 'queue',
          key: () => 'key',
        },
      ),
      component: action({}, 'component', (run, text: string) => run.call(request(text))),
      // It outlasts the reset, and so keeps the journal on across it.
      kept: action(theme, 'kept', (run) => run.call(never.promise), {
        optimistic: () => theme.edit((draft) => void (draft.dark = true)),
      }),
    };
  });
  never.promise.catch(() => undefined);

  const text = MARKER;
  /** What the user can do. */
  const deeds: Record<string, () => unknown> = {
    ...Object.fromEntries(
      app.stored.map(({ service }) => [service.stateName, () => service.edit({ text })]),
    ),
    flush: () => app.stored.forEach(({ saved }) => void saved.flush()),
    edit: () => app.notes.edit((draft) => void (draft.text += text)),
    undo: () => app.history.undo(),
    plain: () => (app.plain.text = text),
    scoped: () => app.scoped.edit({ text }),
    type: () => app.control.setValue(text),
    kept: () => void app.kept(),
    save: () => void app.save(text),
    component: () => void app.component(text),
    push: () => receive(app.notes, () => app.rows.upsert({ id: text })),
    read: () => app.read.value(),
    query: () => void app.row(2),
    import: () =>
      restoreSnapshot(store, { ioc: 1, parts: { 'ioc:later': { version: 1, state: { text } } } }),
  };
  /** What goes on by itself, before and after a sign-out. */
  const events: Record<string, () => unknown> = {
    answer: () => requests.shift()?.answer(),
    answerLast: () => requests.pop()?.answer(),
    refuse: () => requests.shift()?.refuse(),
    microtasks: flush,
    task: tick,
  };

  const inspect = async () => {
    const drawn = () => new Promise((resolve) => setTimeout(resolve, 110));
    [...inspector.querySelectorAll('button')].find((b) => b.textContent === 'Timeline')!.click();
    await drawn();
    return inspector.textContent;
  };

  return {
    deeds,
    events,
    errors,
    theme: app.theme,
    signOut() {
      user = 'guest';
      sent.length = 0;
      store.dispatch('signOut');
    },
    /** What each place holds. */
    async places(): Promise<Record<string, unknown>> {
      const { save, component, read, row } = app;
      return {
        ...store.state(),
        inspector: await inspect(),
        extension: monitor.lines,
        redux: redux.getState(),
        url: TestBed.inject(Location).path(),
        form: app.control.value,
        results: [save, save.for('key'), component].map((each) => [each.value(), each.error()]),
        queries: [read.value(), read.error()?.cause, row.get(2)],
        transferred: carried.toJson(),
        snapshot: getSnapshot(store),
        localStorage: { ...localStorage },
        backup: localStorage.getItem('ioc:local:backup'),
        sessionStorage: { ...sessionStorage },
        indexedDb: await readDatabase(),
        ownStorage: [...own],
        sent,
      };
    },
    /** Does all that might bring the text back. Gives the states that came of it. */
    revive() {
      const later = box('later', { text: '' });
      inContext(() => persist(later));
      const seen: object[] = [later.state(), box('rendered', { text: '' }).state()];
      for (const go of [app.history.undo, app.history.redo, () => never.reject('offline')]) {
        go();
        seen.push(app.notes.state());
      }
      for (const each of [app.save, app.save.for('key'), app.component]) void each.retry();
      return seen;
    },
  };
}
