import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { action, ActionResult } from 'ngx-ioc-state';
import { Observable } from 'rxjs';
import { ArchiveFilter, ArchivePage } from '../../contract/archive';
import { Card, CardFields, Place } from '../../contract/card';

export type Saved = Promise<ActionResult<Card>>;

@Injectable({ providedIn: 'root' })
export class CardsApi {
  private readonly http = inject(HttpClient);

  // The queue is here, not on the board's actions, so that a second change to a card shows at
  // once and still reaches the server after the first.
  private readonly write = action(
    this,
    'api.write',
    (_run, _id: string, method: string, url: string, body: object | null) =>
      this.http.request<Card>(method, url, { body }),
    { concurrency: 'queue', key: (id) => id },
  );

  readonly isSaving = this.write.isLoading;

  list(): Observable<Card[]> {
    return this.http.get<Card[]>('/api/cards');
  }

  get(id: string): Observable<Card> {
    // This id comes from the address bar.
    return this.http.get<Card>(`/api/cards/${encodeURIComponent(id)}`);
  }

  archive({ q, priority }: ArchiveFilter, before: number | null): Observable<ArchivePage> {
    const params = { ...(q && { q }), ...(priority && { priority }), ...(before && { before }) };
    return this.http.get<ArchivePage>('/api/archive', { params });
  }

  search(q: string): Observable<string[]> {
    return this.http.get<string[]>('/api/search', { params: { q } });
  }

  add(card: Card): Saved {
    return this.write(card.id, 'POST', '/api/cards', card);
  }

  edit(id: string, fields: CardFields): Saved {
    return this.write(id, 'PUT', `/api/cards/${id}`, fields);
  }

  move(id: string, place: Place): Saved {
    return this.write(id, 'PUT', `/api/cards/${id}/place`, place);
  }

  remove(id: string): Saved {
    return this.write(id, 'DELETE', `/api/cards/${id}`, null);
  }
}
