// One editor, bound in each of the ways that the manual shows. The URL's path chooses which.
// It is compiled in the browser, so that it needs only a bundler.
import '@angular/compiler';
import {
  ChangeDetectionStrategy,
  Component,
  ErrorHandler,
  inject,
  Injectable,
  linkedSignal,
  provideZonelessChangeDetection,
  type Type,
} from '@angular/core';
import { FormsModule, NonNullableFormBuilder, ReactiveFormsModule } from '@angular/forms';
import { form, FormField } from '@angular/forms/signals';
import { bootstrapApplication } from '@angular/platform-browser';
import { action, field, IocService, provideIocState } from 'ngx-ioc-state';
import { syncForm } from 'ngx-ioc-state/forms';
import { undoable } from 'ngx-ioc-state/history';
import { resetOn } from 'ngx-ioc-state/reset';
import { Subject } from 'rxjs';

interface Line {
  id: number;
  text: string;
}

interface Order {
  name: string;
  price: number | null;
  day: string;
  size: string;
  lines: Line[];
}

@Injectable({ providedIn: 'root' })
class Orders extends IocService<{ order: Order }> {
  constructor() {
    const lines = [1, 2].map((id) => ({ id, text: `line ${id}` }));
    super('orders', { order: { name: '', price: null, day: '', size: 'S', lines } });
  }

  readonly history = undoable(this);
  readonly errors: string[] = [];
  private readonly reply = new Subject<void>();

  readonly guess = action(this, 'orders.guess', () => this.reply, {
    optimistic: () =>
      this.edit((order) => {
        order.size = 'L';
        order.lines.unshift({ id: 9, text: 'guess' });
      }),
  });

  refuse() {
    this.reply.error('refused');
  }

  edit(change: (order: Order) => unknown) {
    this.mutate(({ order }) => void change(order));
  }

  signOut() {
    this.mutate({}, 'orders.signOut');
  }
}

declare global {
  interface Window {
    orders: Orders;
  }
}

const BUTTONS = `<button type="button" (click)="add()">Add</button>
  <button type="button" (click)="removeFirst()">Remove</button>
  <button type="button" (click)="lastToTop()">Raise</button>`;
const added = (): Line => ({ id: 3, text: '' });

@Component({
  selector: 'app-root',
  imports: [FormsModule],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template:
    `<input aria-label="Name" [(ngModel)]="name" />
    <input aria-label="Price" type="number" step="any" [(ngModel)]="price" />
    <input aria-label="Day" type="date" [(ngModel)]="day" />
    <select aria-label="Size" [(ngModel)]="size">
      <option>S</option><option>M</option><option>L</option>
    </select>
    @for (line of lines(); track line.id) {
      <input aria-label="Line" [ngModel]="line.text" (ngModelChange)="setText(line.id, $event)" />
    }` + BUTTONS,
})
class NgModelEditor {
  private readonly orders = inject(Orders);
  readonly name = field(this.orders, 'order', 'name');
  readonly price = field(this.orders, 'order', 'price');
  readonly day = field(this.orders, 'order', 'day');
  readonly size = field(this.orders, 'order', 'size');
  readonly lines = field(this.orders, 'order', 'lines');

  setText(id: number, text: string) {
    this.lines.update((lines) => lines.map((line) => (line.id === id ? { id, text } : line)));
  }
  add = () => this.orders.edit(({ lines }) => lines.push(added()));
  removeFirst = () => this.orders.edit(({ lines }) => lines.shift());
  lastToTop = () => this.orders.edit(({ lines }) => lines.unshift(lines.pop()!));
}

@Component({
  selector: 'app-root',
  imports: [ReactiveFormsModule],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template:
    `<form [formGroup]="form">
    <input aria-label="Name" formControlName="name" />
    <input aria-label="Price" type="number" step="any" formControlName="price" />
    <input aria-label="Day" type="date" formControlName="day" />
    <select aria-label="Size" formControlName="size">
      <option>S</option><option>M</option><option>L</option>
    </select>
    <div formArrayName="lines">
      @for (line of lines.controls; track line) {
        <div [formGroupName]="$index"><input aria-label="Line" formControlName="text" /></div>
      }
    </div>
  </form>` + BUTTONS,
})
class ReactiveEditor {
  private readonly fb = inject(NonNullableFormBuilder);
  readonly lines = this.fb.array([this.fb.group({ id: 0, text: '' })]);
  readonly form = this.fb.group({ name: '', price: 0, day: '', size: '', lines: this.lines });

  constructor() {
    syncForm(inject(Orders), 'order', this.form);
  }

  add = () => this.lines.push(this.fb.group(added()));
  removeFirst = () => this.lines.removeAt(0);
  lastToTop() {
    const last = this.lines.at(-1);
    this.lines.removeAt(-1, { emitEvent: false });
    this.lines.insert(0, last);
  }
}

const SIGNAL_FORM = `<input aria-label="Name" [formField]="form.name" />
  <input aria-label="Price" type="number" step="any" [formField]="form.price" />
  <input aria-label="Day" type="date" [formField]="form.day" />
  <select aria-label="Size" [formField]="form.size"><option>S</option><option>M</option><option>L</option></select>
  @for (line of form.lines; track line) {
    <input aria-label="Line" [formField]="line.text" />
  }`;

@Component({
  selector: 'app-root',
  imports: [FormField],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: SIGNAL_FORM + BUTTONS,
})
class SignalEditor {
  readonly form = form(field(inject(Orders), 'order'));
  private readonly lines = this.form.lines().value;

  add = () => this.lines.update((lines) => [...lines, added()]);
  removeFirst = () => this.lines.update((lines) => lines.slice(1));
  lastToTop = () => this.lines.update((lines) => [...lines.slice(-1), ...lines.slice(0, -1)]);
}

@Component({
  selector: 'app-root',
  imports: [FormField],
  template: SIGNAL_FORM + '<button (click)="save()">Save</button>',
})
class CopyEditor {
  private readonly orders = inject(Orders);
  readonly model = linkedSignal(() => this.orders.state().order);
  readonly form = form(this.model);

  save = () => this.orders.edit((order) => Object.assign(order, this.model()));
}

const EDITORS: Record<string, Type<unknown>> = {
  '/ngModel': NgModelEditor,
  '/syncForm': ReactiveEditor,
  '/signals': SignalEditor,
  '/copy': CopyEditor,
};

const errors: string[] = [];
void bootstrapApplication(EDITORS[location.pathname], {
  providers: [
    provideZonelessChangeDetection(),
    provideIocState({ plugins: [resetOn('orders.signOut')] }),
    {
      provide: ErrorHandler,
      useValue: { handleError: (error: unknown) => errors.push(`${error}`) },
    },
  ],
}).then(({ injector }) => (window.orders = Object.assign(injector.get(Orders), { errors })));
