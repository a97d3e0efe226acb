import { inject, Injectable } from '@angular/core';
import { action, InvokeOrder, IocService, OnMutation } from 'ngx-ioc-state';
import { timer } from 'rxjs';
import { Card } from '../../contract/card';
import { CardsApi } from '../board/cards-api';
import { Filter } from './filter';

const TYPING_PAUSE_MS = 150;

export interface SearchState {
  /** The text that `ids` answers; empty when every card shows. */
  query: string;
  ids: string[];
}

/** Asks the server which cards match the filter's text. */
@InvokeOrder(2)
@Injectable({ providedIn: 'root' })
export class Search extends IocService<SearchState> {
  private readonly api = inject(CardsApi);
  private readonly filter = inject(Filter);
  private readonly matches = this.signal((s) => (s.query ? new Set(s.ids) : null));

  // 'latest' cancels the earlier run wherever it waits: in the pause, or on the wire.
  readonly find = action(
    this,
    'search.find',
    async (run, query: string, pauseMs: number) => {
      if (query && pauseMs) await run.call(timer(pauseMs));
      const ids = query ? await run.call(this.api.search(query)) : [];
      this.mutate({ query, ids }, 'search.found');
    },
    { concurrency: 'latest' },
  );

  constructor() {
    super('search', { query: '', ids: [] });
  }

  /** After a server render the answer came with the page. */
  start(): unknown {
    return this.wanted === this.state().query ? undefined : this.find(this.wanted, 0);
  }

  shows(card: Card): boolean {
    const priority = this.filter.knownPriority();
    return (!priority || card.priority === priority) && (this.matches()?.has(card.id) ?? true);
  }

  private get wanted(): string {
    return this.filter.q().trim();
  }

  @OnMutation(['filter.q', 'filter.restore'])
  private followFilter(): void {
    // A run that is pending or has failed was for other text, and must be replaced.
    const isSettled = !this.find.isLoading() && !this.find.error();
    if (isSettled && this.wanted === this.state().query) return;
    void this.find(this.wanted, TYPING_PAUSE_MS);
  }

  @OnMutation(['board.add success', 'board.edit success'])
  private followCards(): void {
    if (this.wanted) void this.find(this.wanted, 0);
  }
}
