// The page under test. It is compiled in the browser, so that it needs only a bundler.
import '@angular/compiler';
import { HttpClient, provideHttpClient, withFetch } from '@angular/common/http';
import {
  Component,
  inject,
  Injectable,
  provideZonelessChangeDetection,
  signal,
} from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { IocService } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { query } from 'ngx-ioc-state/query';
import type { Card } from '../../src/contract/card';

/** The test chooses the options, and the client: `xhr`, `withFetch` or a bare `fetch`. */
const settings = new URLSearchParams(location.search);
const numberOf = (name: string) => (settings.has(name) ? Number(settings.get(name)) : undefined);

@Injectable({ providedIn: 'root' })
class Cards extends IocService<{ rows: Card[] }> {
  private readonly http = inject(HttpClient);
  readonly rows = collection(this, 'rows');
  readonly search = query(
    this,
    'cards.search',
    async (run, q: string) => {
      const url = `/api/cards?q=${encodeURIComponent(q)}`;
      const cards = await run.call(
        settings.get('client') === 'fetch'
          ? fetch(url, { signal: run.abortSignal }).then((response): Promise<Card[]> =>
              response.ok ? response.json() : Promise.reject(response),
            )
          : this.http.get<Card[]>(url),
      );
      return cards.filter(({ title }) => title.includes(q));
    },
    { into: this.rows, staleMs: numberOf('staleMs'), retries: numberOf('retries') },
  );

  constructor() {
    super('cards', { rows: [] });
  }
}

@Component({
  selector: 'app-root',
  template: `
    <input #box aria-label="Search" (input)="text.set(box.value)" />
    <p role="status">{{ found.status() }}</p>
    <ul>
      @for (card of found.value(); track card.id) {
        <li>{{ card.title }}</li>
      }
    </ul>
  `,
})
class App {
  readonly text = signal('');
  readonly found = inject(Cards).search.resource(() => (this.text() ? [this.text()] : undefined), {
    refreshMs: numberOf('refreshMs'),
  });
}

const http =
  settings.get('client') === 'withFetch' ? provideHttpClient(withFetch()) : provideHttpClient();
void bootstrapApplication(App, { providers: [provideZonelessChangeDetection(), http] });
