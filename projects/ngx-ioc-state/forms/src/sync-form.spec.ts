import { ChangeDetectionStrategy, Component } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  FormArray,
  FormControl,
  FormGroup,
  FormRecord,
  NonNullableFormBuilder,
  ReactiveFormsModule,
  Validators,
} from '@angular/forms';
import fc from 'fast-check';
import { provideIocState, receive } from 'ngx-ioc-state';
import { syncForm } from 'ngx-ioc-state/forms';
import { undoable } from 'ngx-ioc-state/history';
import { persist } from 'ngx-ioc-state/persist';
import { stateful } from 'ngx-ioc-state/plain';
import { resetOn } from 'ngx-ioc-state/reset';
import { KEY, MemoryStorage, stored } from '../../persist/test/kit';
import { box, flush, inContext, inScope, setUp, thrownBy } from '../../test/kit';
import { optimistically } from '../../test/optimistic';

let app: ReturnType<typeof setUp>;
beforeEach(() => (app = setUp()));
afterEach(() => localStorage.clear());

const builder = () => TestBed.inject(NonNullableFormBuilder);

function address() {
  const service = box('user', { address: { city: 'Oslo', zip: 1, geo: { lat: 59 } } });
  const form = builder().group({ city: ['', Validators.required], zip: 0 });
  const stop = syncForm(service, 'address', form);
  return { service, form, stop, ...form.controls };
}

describe('syncForm', () => {
  it('fills the form, and makes an edit a mutation that keeps the parts with no control', () => {
    const { service, form, city } = address();
    const { geo } = service.state().address;
    expect([form.value, form.valid, app.bus]).toEqual([{ city: 'Oslo', zip: 1 }, true, []]);
    city.setValue('Bergen');
    expect(app.bus).toEqual([{ type: 'user.address', payload: { city: 'Bergen', zip: 1, geo } }]);
    expect(service.state().address.geo).toBe(geo);
  });

  it('writes only to a control whose value differs, with no echo', () => {
    const { service, form, city, zip } = address();
    const writes: unknown[] = [];
    for (const control of [city, zip]) control.registerOnChange((v: unknown) => writes.push(v));
    zip.setValue(2, { emitModelToViewChange: false });
    service.edit((draft) => (draft.address.city = ''));
    expect([writes, form.valid, form.dirty, app.bus.length]).toEqual([[''], false, false, 2]);
  });

  it('keeps disabled controls, and makes no mutation of disabling', () => {
    const { service, form, city, zip } = address();
    zip.disable();
    city.setValue('Bergen');
    form.disable();
    expect([service.state().address.zip, app.bus.length]).toEqual([1, 1]);
  });

  it('keeps an edit whose own listener changes the same key', () => {
    const { service, form, city } = address();
    city.valueChanges.subscribe(() => service.edit((draft) => (draft.address.zip = 0)));
    city.setValue('Bergen');
    expect(form.value).toEqual({ city: 'Bergen', zip: 0 });
    expect(service.state().address).toMatchObject(form.value);
  });

  it('follows undo and redo', () => {
    const { service, city } = address();
    const history = inContext(() => undoable(service));
    city.setValue('Bergen');
    history.undo();
    expect(city.value).toBe('Oslo');
    history.redo();
    expect(city.value).toBe('Bergen');
  });

  it('keeps typing, and nothing else, when a change beside it fails', async () => {
    const { service, form, city } = address();
    const run = optimistically(() => service.edit((draft) => (draft.address.zip = 2)));
    city.setValue('Bergen');
    await run.fail();
    expect([form.value, service.state().address.zip]).toEqual([{ city: 'Bergen', zip: 1 }, 1]);
  });

  it('keeps typing in rows with no id, and drops a failed edit of those rows', async () => {
    const text = fc.constantFrom('', 'a', 'b');
    const rows = fc.array(fc.record({ text, fails: fc.boolean() }), { minLength: 1, maxLength: 4 });
    const typing = fc.array(fc.tuple(fc.nat(3), text), { maxLength: 5 });
    await fc.assert(
      fc.asyncProperty(rows, typing, async (rows, typing) => {
        app = setUp();
        const plain = () => rows.map(({ text }) => ({ text, done: false }));
        const service = box('a', { rows: plain() });
        const form = builder().array(plain().map((row) => builder().group(row)));
        syncForm(service, 'rows', form);
        const run = optimistically(() =>
          service.edit((draft) => draft.rows.forEach((row, at) => (row.done = rows[at].fails))),
        );
        const expected = plain();
        for (const [place, text] of typing) {
          form.at(place % rows.length).controls.text.setValue(text);
          expected[place % rows.length].text = text;
        }
        await run.fail();
        expect([service.state().rows, form.value]).toEqual([expected, expected]);
      }),
    );
  });

  it('puts a control back when a plugin refuses its edit', () => {
    const beforeValueChange = () => {
      throw 'locked';
    };
    app = setUp(provideIocState({ plugins: [{ beforeValueChange }] }));
    const { city } = address();
    city.setValue('Bergen');
    expect([city.value, app.errors]).toEqual(['Oslo', ['locked']]);
  });

  it('takes one control of a plain class, and what storage loads', async () => {
    const notes = inContext(() => stateful({ text: '' }, 'notes'));
    const control = new FormControl('');
    syncForm(notes, 'text', control);
    const storage = new MemoryStorage(stored({ text: 'saved' }));
    const saved = inContext(() => persist(notes, { storage, key: KEY }));
    await flush();
    expect(control.value).toBe('saved');
    control.setValue('typed');
    await saved.flush();
    expect([notes.text, storage.state]).toEqual(['typed', { text: 'typed' }]);
  });

  it('shows an absent object as empty, and makes a whole one at the first edit', () => {
    const service = box('a', { to: null as { city: string; zip: string; note?: string } | null });
    const form = builder().group({ city: 'old', zip: 'old' });
    syncForm(service, 'to', form);
    form.updateValueAndValidity();
    expect([form.value, service.state().to]).toEqual([{ city: '', zip: '' }, null]);
    for (const city of ['O', 'Os']) form.controls.city.setValue(city);
    expect(service.state().to).toStrictEqual({ city: 'Os', zip: '' });
  });

  it('ends when it is stopped, and with its injector', () => {
    const { service, city, stop } = address();
    const other = new FormGroup({ city: new FormControl('') });
    inScope(() => syncForm(service, 'address', other)).destroy();
    stop();
    for (const control of [city, other.controls.city]) control.setValue('typed');
    service.edit((draft) => (draft.address.city += '!'));
    expect([city.value, other.value.city, service.state().address.city]).toEqual([
      'typed',
      'typed',
      'Oslo!',
    ]);
  });

  it('names a control that is none', () => {
    const error = thrownBy(() => syncForm(box('a', { b: '' }), 'b', undefined as never));
    expect(error.message).toContain('"a.b"');
  });

  it('loses all of the user’s text at a sign-out, also what had not reached the state', () => {
    app = setUp(provideIocState({ plugins: [resetOn('user.signOut')] }));
    const { service, form, city, zip } = address();
    let shown: unknown;
    city.registerOnChange((value: unknown) => (shown = value));
    city.setValue('secret', { emitEvent: false });
    zip.setValue(7, { emitEvent: false });
    form.markAllAsTouched();
    service.edit({}, 'user.signOut');
    expect([shown, form.value, form.touched]).toEqual(['Oslo', { city: 'Oslo', zip: 1 }, false]);
    expect(app.types()).toEqual(['user.signOut', 'ioc.reset']);
  });
});

describe('syncForm with rows', () => {
  interface Row {
    id?: number;
    text: string;
  }
  const rowControl = (text = '') => builder().group({ text: [text, Validators.required] });

  function list(rows: Row[], controls = [rowControl('first')], options = {}) {
    const service = box('a', { page: { rows } });
    const array = new FormArray(controls);
    const form = new FormGroup({ rows: array });
    syncForm(service, 'page', form, options);
    return { service, form, array, rows: () => service.state().page.rows };
  }

  it('moves a row’s controls with it, and keeps an id that has no control', () => {
    const { service, array, rows } = list([1, 2, 3].map((id) => ({ id, text: `${id}` })));
    const [first, , third] = array.controls;
    receive(service, () =>
      service.edit({ page: { rows: [3, 1].map((id) => ({ id, text: '' })) } }),
    );
    expect(array.controls.map((row) => [third, first].indexOf(row))).toEqual([0, 1]);
    array.removeAt(0);
    first.setValue({ text: 'typed' });
    expect(rows()).toEqual([{ id: 1, text: 'typed' }]);
  });

  it('makes rows like the first one, validators included, even after that has gone', () => {
    const { service, form, array } = list([]);
    expect(array.length).toBe(0);
    service.edit({ page: { rows: [{ text: 'a' }, { text: '' }] } });
    expect([array.controls.map(({ valid }) => valid), form.valid]).toEqual([[true, false], false]);
  });

  it('makes rows with createRow, or else from their values', () => {
    const createRow = jest.fn(() => rowControl());
    expect(list([{ text: '' }], [], { createRow }).form.valid).toBe(false);
    expect(createRow.mock.calls).toEqual([['rows']]);

    const grid = new FormArray<any>([]);
    const service = box('b', { grid: [[{ n: 1 }], [{ n: 2 }, { n: 3 }]] });
    syncForm(service, 'grid', grid);
    grid.get('1.1.n')!.setValue(4);
    expect(service.state().grid).toEqual([[{ n: 1 }], [{ n: 2 }, { n: 4 }]]);
  });

  it('adds and removes the keys of a FormRecord', () => {
    const service = box('a', { flags: { a: true } as Record<string, boolean> });
    const record = new FormRecord<FormControl<boolean | null>>({});
    syncForm(service, 'flags', record);
    service.edit({ flags: { b: false, c: true } });
    expect(record.value).toEqual({ b: false, c: true });
    record.removeControl('b');
    expect(service.state().flags).toEqual({ c: true });
  });

  it('shows new rows in an OnPush component', async () => {
    const service = box('a', { tags: ['a'] });
    @Component({
      imports: [ReactiveFormsModule],
      changeDetection: ChangeDetectionStrategy.OnPush,
      template: '@for (tag of tags.controls; track tag) { <input [formControl]="tag" /> }',
    })
    class View {
      tags = new FormArray<FormControl>([]);
      stop = syncForm(service, 'tags', this.tags);
    }
    const fixture = TestBed.createComponent(View);
    await fixture.whenStable();
    service.edit({ tags: ['b', 'a'] });
    await fixture.whenStable();
    const inputs: HTMLInputElement[] = [...fixture.nativeElement.querySelectorAll('input')];
    expect(inputs.map(({ value }) => value)).toEqual(['b', 'a']);
  });

  it('agrees with a plain list through any edits on either side', () => {
    const move = fc.tuple(
      fc.constantFrom('type', 'insert', 'remove', 'reverse', 'undo'),
      fc.constantFrom('form', 'state'),
      fc.nat(3),
      fc.constantFrom('a', 'b', 'c'),
    );
    fc.assert(
      fc.property(fc.boolean(), fc.array(move, { maxLength: 20 }), (hasIds, moves) => {
        app = setUp();
        const { service, array, rows } = list([]);
        const history = inContext(() => undoable(service));
        let id = 0;
        for (const [verb, side, at, text] of moves) {
          const model = rows().map((row) => ({ ...row }));
          const inForm = side === 'form' && verb !== 'reverse';
          const row = hasIds && !inForm ? { id: id++, text } : { text };
          const change = (target: Row[]) => {
            if (verb === 'insert') target.splice(at, 0, row);
            else if (verb === 'remove') target.splice(at, 1);
            else if (verb === 'reverse') target.reverse();
            else if (target[at]) target[at].text = text;
          };
          if (verb === 'undo') {
            history.undo();
          } else {
            change(model);
            if (!inForm) service.edit((draft) => change(draft.page.rows));
            else if (verb === 'insert') array.insert(at, rowControl(text));
            else if (verb === 'remove') array.removeAt(at);
            else array.at(at)?.setValue({ text });
            expect(rows()).toEqual(model);
          }
          expect(array.value).toEqual(rows().map(({ text }) => ({ text })));
        }
        expect(app.errors).toEqual([]);
      }),
    );
  });
});
