import { Component, isWritableSignal, model } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { FormsModule } from '@angular/forms';
import { form, FormField } from '@angular/forms/signals';
import { field } from 'ngx-ioc-state';
import { box, setUp, thrownBy } from '../../test/kit';
import { optimistically } from '../../test/optimistic';

let app: ReturnType<typeof setUp>;
beforeEach(() => (app = setUp()));

function type(input: HTMLInputElement, text: string) {
  input.value = text;
  input.dispatchEvent(new Event('input'));
}

describe('field', () => {
  it('is a writable signal whose writes are mutations named after its key', () => {
    const service = box('user', { address: { city: 'Oslo', zip: 1 } });
    const city = field(service, 'address', 'city');
    city.set('Bergen');
    city.update((name) => `${name}!`);
    expect([isWritableSignal(city), city(), city.asReadonly()()]).toEqual([
      true,
      'Bergen!',
      'Bergen!',
    ]);
    expect(service.state().address).toEqual({ city: 'Bergen!', zip: 1 });
    expect(app.bus[0]).toEqual({ type: 'user.address', payload: 'Bergen' });
  });

  it('replays a write to a path without the failed change beside it', async () => {
    const service = box('user', { address: { city: 'Oslo', zip: 1 } });
    const run = optimistically(() => field(service, 'address', 'zip').set(2));
    field(service, 'address', 'city').set('Bergen');
    await run.fail();
    expect(service.state().address).toEqual({ city: 'Bergen', zip: 1 });
  });

  it('names a path that runs through null', () => {
    const city = field(
      box('user', { address: null as { city: string } | null }),
      'address',
      'city',
    );
    expect(thrownBy(() => city.set('x')).message).toContain('"user.address"');
  });

  it('keeps the identity of an option and of untouched rows', () => {
    const option = { code: 'NO' };
    const service = box('a', { country: { code: '' }, rows: [{ n: 1 }, { n: 2 }] });
    const before = service.state();
    const country = field(service, 'country');
    country.set(option);
    field(service, 'rows').update(([first]) => [first, { n: 3 }]);
    expect(country()).toBe(option);
    expect(service.state().rows[0]).toBe(before.rows[0]);
  });

  it('does not lose a change that was made in place on its value', () => {
    const service = box('a', { rows: [{ n: 1 }] });
    const before = service.state();
    const rows = field(service, 'rows');
    rows.update((list) => (list[0].n++, list.push({ n: 5 }), list));
    expect([before.rows, service.state().rows, rows()]).toEqual([
      [{ n: 1 }],
      [{ n: 2 }, { n: 5 }],
      [{ n: 2 }, { n: 5 }],
    ]);
  });

  it('binds both ways to ngModel and to a model() input', async () => {
    const service = box('a', { name: 'x', n: 1 });
    @Component({
      selector: 'app-stepper',
      template: '<button (click)="value.set(value() + 1)">{{ value() }}</button>',
    })
    class Stepper {
      readonly value = model(0);
    }
    @Component({
      imports: [FormsModule, Stepper],
      template: '<input [(ngModel)]="name" /><app-stepper [(value)]="n" />',
    })
    class View {
      name = field(service, 'name');
      n = field(service, 'n');
    }
    const fixture = TestBed.createComponent(View);
    await fixture.whenStable();
    const [input, button] = fixture.nativeElement.querySelectorAll('input, button');
    type(input, 'typed');
    button.click();
    await fixture.whenStable();
    expect(service.state()).toEqual({ name: 'typed', n: 2 });
    service.edit({ name: 'set', n: 9 });
    await fixture.whenStable();
    expect([input.value, button.textContent]).toEqual(['set', '9']);
  });
});

describe.each([
  ['with ids', (n: number) => ({ id: n })],
  ['without ids', () => ({})],
])('Signal Forms over rows %s', (_, identify) => {
  const row = (n: number) => ({ ...identify(n), text: `row ${n}` });

  async function render() {
    const service = box('a', { profile: { address: { city: 'Oslo' }, rows: [row(1), row(2)] } });
    @Component({
      imports: [FormField],
      template: `<input [formField]="form.address.city" />
        @for (item of form.rows; track item) {
          <input [formField]="item.text" />
        }`,
    })
    class View {
      form = form(field(service, 'profile'));
    }
    const fixture = TestBed.createComponent(View);
    await fixture.whenStable();
    const inputs = (): HTMLInputElement[] => [...fixture.nativeElement.querySelectorAll('input')];
    return { service, fixture, inputs, rows: fixture.componentInstance.form.rows };
  }

  it('write nested values and rows into state, which stays frozen and untagged', async () => {
    const { service, fixture, inputs } = await render();
    const [city, first, second] = inputs();
    const untouched = service.state().profile.rows[0];
    type(city, 'Bergen');
    for (const text of ['a', 'ab']) {
      type(second, text);
      await fixture.whenStable();
    }
    const { profile } = service.state();
    expect(profile).toStrictEqual({
      address: { city: 'Bergen' },
      rows: [row(1), { ...row(2), text: 'ab' }],
    });
    expect(profile.rows[0]).toBe(untouched);
    expect(profile.rows.map((row) => Reflect.set(row, 'text', 'x'))).toEqual([false, false]);
    expect(
      inputs()
        .slice(1)
        .map((input, i) => input === [first, second][i]),
    ).toEqual([true, true]);
    expect(app.errors).toEqual([]);
  });

  it('keep a field’s focus and touched state while mutations change the rows', async () => {
    const { service, fixture, inputs, rows } = await render();
    const second = inputs()[2];
    second.focus();
    rows[1].text().markAsTouched();
    const edits: ((list: { text: string }[]) => unknown)[] = [
      (list) => (list[0].text = 'other row'),
      (list) => (list[1].text = 'this row'),
      (list) => list.unshift(row(3)),
    ];
    for (const edit of edits) {
      service.edit((draft) => void edit(draft.profile.rows));
      await fixture.whenStable();
      expect(document.activeElement).toBe(second);
    }
    expect(inputs().map(({ value }) => value)).toEqual(['Oslo', 'row 3', 'other row', 'this row']);
    expect([0, 1, 2].map((i) => rows[i].text().touched())).toEqual([false, false, true]);
    expect(app.errors).toEqual([]);
  });
});
