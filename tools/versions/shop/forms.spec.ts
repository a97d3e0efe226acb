import { ChangeDetectionStrategy, Component, inject, Injectable } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { NonNullableFormBuilder, ReactiveFormsModule, Validators } from '@angular/forms';
import { IocService, provideIocState } from 'ngx-ioc-state';
import { syncForm } from 'ngx-ioc-state/forms';
import { undoable } from 'ngx-ioc-state/history';
import { resetOn } from 'ngx-ioc-state/reset';

@Injectable({ providedIn: 'root' })
class Offers extends IocService<{
  offer: { price: number; notes: { id: number; text: string }[] };
}> {
  constructor() {
    super('offers', { offer: { price: 0, notes: [{ id: 1, text: 'fresh' }] } });
  }

  readonly history = undoable(this);

  prepend(id: number, text: string) {
    this.mutate(({ offer }) => offer.notes.unshift({ id, text }));
  }

  signOut() {
    this.mutate({}, 'offers.signOut');
  }
}

@Component({
  selector: 'app-offer',
  imports: [ReactiveFormsModule],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `<form [formGroup]="form">
    <input type="number" formControlName="price" />
    @for (note of form.controls.notes.controls; track note) {
      <input [formControl]="note.controls.text" />
    }
  </form>`,
})
class OfferForm {
  private readonly fb = inject(NonNullableFormBuilder);
  readonly form = this.fb.group({
    price: 0,
    notes: this.fb.array([this.fb.group({ text: ['', Validators.required] })]),
  });

  constructor() {
    syncForm(inject(Offers), 'offer', this.form);
  }
}

function render() {
  TestBed.configureTestingModule({
    providers: [provideIocState({ plugins: [resetOn('offers.signOut')] })],
  });
  const fixture = TestBed.createComponent(OfferForm);
  const inputs = (): HTMLInputElement[] => {
    fixture.detectChanges();
    return Array.from(fixture.nativeElement.querySelectorAll('input'));
  };
  const type = (index: number, text: string) => {
    inputs()[index].value = text;
    inputs()[index].dispatchEvent(new Event('input'));
  };
  const texts = () => inputs().map(({ value }) => value);
  return { offers: TestBed.inject(Offers), form: fixture.componentInstance.form, type, texts };
}

describe('syncForm', () => {
  it('leaves a number as it is being typed', () => {
    const { offers, type, texts } = render();
    type(0, '1.0');
    offers.prepend(2, 'ripe');
    expect([texts(), offers.state().offer.price]).toEqual([['1.0', 'ripe', 'fresh'], 1]);
  });

  it('makes rows with their validators, and follows undo', () => {
    const { offers, form, type, texts } = render();
    offers.prepend(2, '');
    type(2, 'fresher');
    expect([form.valid, offers.state().offer.notes[1]]).toEqual([
      false,
      { id: 1, text: 'fresher' },
    ]);
    offers.history.undo();
    offers.history.undo();
    expect([form.valid, texts()]).toEqual([true, ['0', 'fresh']]);
  });

  it('loses the user’s text at a sign-out', () => {
    const { offers, form, type, texts } = render();
    type(1, 'secret');
    offers.signOut();
    expect([form.dirty, texts()]).toEqual([false, ['0', 'fresh']]);
  });
});
