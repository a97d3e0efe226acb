// The page under test. It is compiled in the browser, so that it needs only a bundler.
import '@angular/compiler';
import {
  Component,
  inject,
  Injectable,
  Injector,
  provideZonelessChangeDetection,
  signal,
} from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { action, type IMutation, IocService, Mutation, OnMutation } from 'ngx-ioc-state';
import { IocInspector } from 'ngx-ioc-state/devtools';
import { query } from 'ngx-ioc-state/query';

interface Row {
  id: number;
  title: string;
  done: boolean;
}

@Injectable({ providedIn: 'root' })
class Todos extends IocService<{ rows: Row[]; last: string }> {
  readonly save = action(this, 'todos.save', (_run, _id: number) => new Promise(() => undefined));

  constructor() {
    super('todos', { rows: [], last: '' });
  }

  @Mutation() add(title: string) {
    this.draft.rows.push({ id: this.draft.rows.length, title, done: false });
  }

  @Mutation() toggle(id: number) {
    this.draft.rows[id].done = !this.draft.rows[id].done;
  }

  fill(length: number) {
    const rows = Array.from({ length }, (_, id) => ({ id, title: `Row ${id}`, done: false }));
    this.mutate({ rows }, 'todos.fill');
  }

  put(values: object, type: string) {
    this.mutate(values, type);
  }

  @OnMutation('todos.add') protected remember({ payload }: IMutation<string>) {
    this.mutate({ last: payload }, 'todos.remember');
  }
}

@Component({
  selector: 'app-root',
  imports: [IocInspector],
  template: `
    <main>
      <h1>Todos</h1>
      <button type="button" (click)="todos.add('Milk')">Add</button>
      <p data-testid="count">{{ todos.state().rows.length }}</p>
      <section class="row bar"><span class="name">The page's own</span></section>
    </main>
    @if (inspecting()) {
      <ioc-inspector />
    }
  `,
})
export class App {
  readonly todos = inject(Todos);
  readonly inspecting = signal(true);
  private readonly injector = inject(Injector);

  /** Reads a query that counts its own requests. */
  count(name: string) {
    const { injector } = this;
    let requests = 0;
    const counter = query(this.todos, 'todos.count', (_run, _name: string) => ++requests, {
      injector,
    });
    return counter.resource(() => [name], { injector });
  }
}

void bootstrapApplication(App, { providers: [provideZonelessChangeDetection()] }).then((app) =>
  Object.assign(window, { app: app.components[0].instance }),
);
