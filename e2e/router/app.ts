// The page under test. It is compiled in the browser, so that it needs only a bundler.
import '@angular/compiler';
import { Component, inject, Injectable, provideZonelessChangeDetection } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideRouter, Router, RouterOutlet, withInMemoryScrolling } from '@angular/router';
import { field, IocService, OnMutation, provideIocState } from 'ngx-ioc-state';
import { resetOn } from 'ngx-ioc-state/reset';
import { syncQueryParams } from 'ngx-ioc-state/router';

@Injectable({ providedIn: 'root' })
class Filter extends IocService<{ search: string; max: number }> {
  private readonly router = inject(Router);

  constructor() {
    super('filter', { search: '', max: 0 });
    syncQueryParams(this, { params: { search: { name: 'q' }, max: { history: 'replace' } } });
  }

  signOut() {
    this.mutate({}, 'filter.signOut');
  }

  @OnMutation('ioc.reset') leave() {
    void this.router.navigateByUrl('/login');
  }
}

@Component({
  imports: [FormsModule],
  template: `<h1 id="top" tabindex="-1" style="height: 3000px">Tea</h1>
    <input aria-label="Search" [(ngModel)]="search" />
    <input aria-label="Max" type="range" max="200" [(ngModel)]="max" />
    <button (click)="filter.signOut()">Sign out</button>`,
})
class List {
  readonly filter = inject(Filter);
  readonly search = field(this.filter, 'search');
  readonly max = field(this.filter, 'max');
}

@Component({ template: '<h1>Sign in</h1>' })
class Login {}

@Component({ selector: 'app-root', imports: [RouterOutlet], template: '<router-outlet />' })
class Root {}

const scrolling = withInMemoryScrolling({
  scrollPositionRestoration: location.pathname === '/top' ? 'top' : 'enabled',
  anchorScrolling: 'enabled',
});
const routes = [
  { path: 'login', component: Login },
  { path: '**', component: List },
];

void bootstrapApplication(Root, {
  providers: [
    provideZonelessChangeDetection(),
    provideRouter(routes, scrolling),
    provideIocState({ plugins: [resetOn('filter.signOut')] }),
  ],
});
