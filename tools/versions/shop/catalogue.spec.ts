import { HttpClient, provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { inject, Injectable } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { IocService } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { IListState, ListStateService } from 'ngx-ioc-state/compat';
import { undoable } from 'ngx-ioc-state/history';
import { query } from 'ngx-ioc-state/query';

@Injectable({ providedIn: 'root' })
class Shelf extends IocService<{ rows: { id: number }[] }> {
  private readonly http = inject(HttpClient);
  readonly rows = collection(this, 'rows');
  readonly history = undoable(this);
  readonly names = query(this, 'shelf.names', () => this.http.get<string[]>('/names'));

  constructor() {
    super('shelf', { rows: [] });
  }
}

@Injectable({ providedIn: 'root' })
class Users extends ListStateService<IListState<{ id: number }>, { id: number }> {
  constructor() {
    super('users', { data: [], loading: false, loaded: false, error_msg: '' });
  }
}

describe('queries and lists in the installed package', () => {
  beforeEach(() => {
    TestBed.configureTestingModule({
      providers: [provideHttpClient(), provideHttpClientTesting()],
    });
  });

  it('shares one request between a resource and a call', async () => {
    const shelf = TestBed.inject(Shelf);
    const names = TestBed.runInInjectionContext(() => shelf.names.resource());
    TestBed.tick();
    const called = shelf.names();
    expect(names.status()).toBe('loading');

    TestBed.inject(HttpTestingController).expectOne('/names').flush(['fig']);
    await called;

    expect(names.snapshot()).toEqual({ status: 'resolved', value: ['fig'] });
  });

  it('undoes a group of edits to a collection in one step', () => {
    const { rows, history } = TestBed.inject(Shelf);
    rows.add({ id: 1 });
    history.beginGroup();
    rows.insert(0, [{ id: 2 }, { id: 3 }]);
    rows.remove([1, 3]);
    history.endGroup();
    expect(rows.ids()).toEqual([2]);

    history.undo();

    expect(rows.ids()).toEqual([1]);
  });

  it('runs a list that was written for ioc-state-manager', () => {
    const users = TestBed.inject(Users);

    users.loadSuccess([{ id: 7 }]);

    expect([users.Loaded, users.Data]).toEqual([true, [{ id: 7 }]]);
  });
});
