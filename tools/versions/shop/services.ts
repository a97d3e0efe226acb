import { isPlatformServer } from '@angular/common';
import { computed, inject, Injectable, PLATFORM_ID } from '@angular/core';
import { action, field, IMutation, IocService, Mutation, OnMutation } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { undoable } from 'ngx-ioc-state/history';
import { indexedDb, persist } from 'ngx-ioc-state/persist';
import { stateful } from 'ngx-ioc-state/plain';
import { syncQueryParams } from 'ngx-ioc-state/router';
import { Subject } from 'rxjs';

export interface BasketState {
  items: string[];
  coupon: string;
}

@Injectable({ providedIn: 'root' })
export class Basket extends IocService<BasketState> {
  readonly size = this.signal((state) => state.items.length);
  readonly coupon$ = this.listen('coupon');

  constructor() {
    super('basket', { items: [], coupon: 'none' });
  }

  @Mutation()
  add(item: string): void {
    this.draft.items.push(item);
  }

  @Mutation('[basket] coupon')
  setCoupon(code: string, state?: BasketState): void {
    state!.coupon = code;
  }
}

@Injectable({ providedIn: 'root' })
export class Activity extends IocService<{ last: string }> {
  constructor() {
    super('activity', { last: '' });
  }

  @OnMutation('basket.add')
  protected note({ payload }: IMutation<string>): void {
    this.mutate({ last: `added ${payload}` });
  }
}

@Injectable({ providedIn: 'root' })
export class Stock extends IocService<{ left: number }> {
  readonly reply = new Subject<void>();
  readonly reserve = action(this, 'stock.reserve', async (run, count: number) => {
    run.optimistic(() => this.take(count));
    await run.call(this.reply);
  });

  constructor() {
    super('stock', { left: 10 });
  }

  @Mutation()
  take(count: number): void {
    this.draft.left -= count;
  }
}

/** Reads Stock only through computeds, which a rollback must follow in each Angular's graph. */
@Injectable({ providedIn: 'root' })
export class Audit extends IocService<{ worth: number }> {
  private readonly stock = inject(Stock);
  private readonly left = computed(() => this.stock.state().left);
  readonly worthNow = computed(() => this.left() * 5);

  constructor() {
    super('audit', { worth: 0 });
  }

  @Mutation()
  record(): void {
    this.draft.worth = this.worthNow();
  }
}

@Injectable({ providedIn: 'root' })
export class Counter {
  count = 0;
  status = 'idle';

  constructor() {
    stateful(this, 'counter');
  }

  increment(): void {
    this.count++;
  }

  async load(): Promise<void> {
    this.status = 'loading';
    await new Promise((resolve) => setTimeout(resolve, 50));
    this.status = 'loaded';
  }
}

@Injectable({ providedIn: 'root' })
export class Todos extends IocService<{ rows: { id: number; due: Date }[] }> {
  readonly rows = collection(this, 'rows');
  readonly history = undoable(this);
  readonly saved = persist(this, { storage: indexedDb() });

  constructor() {
    super('todos', { rows: [] });
  }

  add(id: number): void {
    this.rows.add({ id, due: new Date(2030 + id, 5) });
  }
}

@Injectable({ providedIn: 'root' })
export class Filter extends IocService<{ search: string; page: number }> {
  readonly search = field(this, 'search');

  constructor() {
    super('filter', { search: '', page: 1 });
    syncQueryParams(this, { keys: ['search', 'page'] });
  }
}

@Injectable({ providedIn: 'root' })
export class Origin extends IocService<{ places: Set<string> }> {
  constructor() {
    super('origin', { places: new Set() });
    if (isPlatformServer(inject(PLATFORM_ID))) this.mutate({ places: new Set(['server']) });
  }
}
