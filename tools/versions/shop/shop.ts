import { AsyncPipe } from '@angular/common';
import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  effect,
  inject,
  signal,
} from '@angular/core';
import { FormsModule } from '@angular/forms';
import { IocInspector } from 'ngx-ioc-state/devtools';
import { CartPersist } from '../generated/cart-persist';
import { Catalogue, CatalogueView } from './catalogue';
import { redux } from './providers';
import { Activity, Audit, Basket, Counter, Filter, Origin, Stock, Todos } from './services';

/** Has no events or inputs, so only a tracked read can update it. */
@Component({
  selector: 'app-counter-view',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `{{ counter.count }} {{ counter.status }}`,
})
export class CounterView {
  protected readonly counter = inject(Counter);
}

@Component({
  selector: 'app-shop',
  changeDetection: ChangeDetectionStrategy.OnPush,
  imports: [AsyncPipe, CatalogueView, CounterView, FormsModule, IocInspector],
  template: `
    <p id="ready">{{ live() && todos.saved.ready() }}</p>
    <p id="origin">{{ live() && origin.state().places.has('server') }}</p>

    <button (click)="basket.add('pear')">Add</button>
    <button (click)="basket.setCoupon('SPRING')">Coupon</button>
    <p id="basket">{{ basket.size() }} {{ basket.coupon$ | async }}</p>
    <p id="activity">{{ activity.state().last }}</p>

    <button (click)="stock.reserve(3)">Reserve</button>
    <button (click)="stock.take(1)">Take</button>
    <button (click)="audit.record()">Audit</button>
    <button (click)="stock.reply.error('refused')">Refuse</button>
    <p id="stock">{{ stock.state().left }} {{ audit.worthNow() }} {{ stock.reserve.error() }}</p>
    <p id="audit">{{ audit.state().worth }}</p>

    <button (click)="counter.increment()">Increment</button>
    <button (click)="counter.load()">Load</button>
    <app-counter-view id="counter" />

    <button (click)="todos.add(todos.rows.all().length + 1)">Plan</button>
    <button (click)="todos.history.undo()">Undo</button>
    <button (click)="todos.history.redo()">Redo</button>
    <p id="todos">{{ todos.rows.all().length }} {{ todos.rows.get(2)?.due?.getFullYear() }}</p>

    <button (click)="generated.add(4)">Generated</button>
    <p id="generated">{{ generated.count() }}</p>
    <button (click)="save()">Save</button>
    <p id="saved">{{ saved() }}</p>

    <input aria-label="Search" [(ngModel)]="filter.search" />
    <p id="filter">{{ filter.state().search }} {{ filter.state().page + 1 }}</p>

    <button (click)="addThroughRedux()">Redux</button>
    <p id="redux">{{ mirrored() }}</p>

    <button (click)="catalogue.like('fig')">Like</button>
    <button (click)="catalogue.leave()">Leave</button>
    <app-catalogue-view id="catalogue" />

    <ioc-inspector />
  `,
})
export class Shop {
  protected readonly activity = inject(Activity);
  protected readonly audit = inject(Audit);
  protected readonly basket = inject(Basket);
  protected readonly catalogue = inject(Catalogue);
  protected readonly counter = inject(Counter);
  protected readonly filter = inject(Filter);
  protected readonly generated = inject(CartPersist);
  protected readonly origin = inject(Origin);
  protected readonly stock = inject(Stock);
  protected readonly todos = inject(Todos);

  protected readonly live = signal(false);
  protected readonly saved = signal(false);
  protected readonly mirrored = signal('');

  constructor() {
    effect(() => this.counter.increment());
    afterNextRender(() => this.live.set(true));
  }

  protected async save(): Promise<void> {
    await Promise.all([this.todos.saved.flush(), this.generated.saved.flush()]);
    this.saved.set(true);
  }

  protected addThroughRedux(): void {
    redux.dispatch({ type: 'basket.add', payload: 'plum' });
    this.mirrored.set(JSON.stringify(redux.getState().ioc['basket']));
  }
}
