import { Component, linkedSignal, WritableSignal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { form, FormField } from '@angular/forms/signals';
import fc from 'fast-check';
import { field } from 'ngx-ioc-state';
import { undoable } from 'ngx-ioc-state/history';
import { persist } from 'ngx-ioc-state/persist';
import { KEY, MemoryStorage } from '../../persist/test/kit';
import { box, inContext, setUp } from '../../test/kit';
import { optimistically } from '../../test/optimistic';

interface Person {
  name: string;
  rows: { id?: number; text: string; done?: boolean }[];
}

let app: ReturnType<typeof setUp>;
beforeEach(() => {
  app = setUp();
  // Angular remarks on each list that is replaced whole.
  jest.spyOn(console, 'warn').mockImplementation();
});
afterEach(() => jest.restoreAllMocks());

const personWith = (...rows: Person['rows']) => box('a', { person: { name: '', rows } });

function render(model: WritableSignal<Person>) {
  @Component({
    imports: [FormField],
    template: '@for (row of form.rows; track row) { <input [formField]="row.text" /> }',
  })
  class View {
    form = form(model);
  }
  const fixture = TestBed.createComponent(View);
  const inputs = (): HTMLInputElement[] => {
    fixture.detectChanges();
    return [...fixture.nativeElement.querySelectorAll('input')];
  };
  const type = (index: number, text: string) => {
    const input = inputs()[index];
    input.value = text;
    input.dispatchEvent(new Event('input'));
  };
  return { inputs, type, texts: () => inputs().map(({ value }) => value) };
}

describe('Signal Forms over a field', () => {
  it('tell apart a row that returns and the one that took its place', () => {
    const [a, b] = [{ text: 'A' }, { text: 'B' }];
    const service = personWith(a);
    const { texts, type } = render(field(service, 'person'));
    for (const rows of [[a], [b], [a, b]]) {
      service.edit({ person: { name: '', rows } });
      expect(texts()).toEqual(rows.map(({ text }) => text));
    }
    type(1, 'B!');
    expect(service.state().person.rows).toEqual([a, { text: 'B!' }]);
  });

  it.each([[[1, 2]], [[]]])('keep typing and its input through a rollback, ids %j', async (ids) => {
    const service = personWith({ id: ids[0], text: 'A' });
    const { inputs, texts, type } = render(field(service, 'person'));
    const run = optimistically(() =>
      service.edit(({ person }) => {
        person.name = 'failed';
        person.rows.unshift({ id: ids[1], text: 'failed' });
      }),
    );
    const input = inputs()[1];
    type(1, 'typed');
    await run.fail();
    expect([texts(), service.state().person.name]).toEqual([['typed'], '']);
    expect(inputs()[0]).toBe(input);
  });

  it.each<[string, (rows: Person['rows']) => unknown, number]>([
    ['edited that row', (rows) => (rows[0].done = true), 0],
    ['moved that row', (rows) => rows.reverse(), 1],
    ['edited and moved that row', (rows) => (rows.reverse()[1].done = true), 1],
    ['removed the next row', (rows) => rows.pop(), 0],
    ['added a row', (rows) => rows.unshift({ text: 'failed' }), 1],
  ])('keep typing in a row with no id when a change that %s fails', async (_, change, place) => {
    const service = personWith({ text: 'A' }, { text: 'B' });
    const { type } = render(field(service, 'person'));
    const run = optimistically(() => service.edit(({ person }) => void change(person.rows)));
    type(place, 'ty');
    type(place, 'typed');
    await run.fail();
    expect(service.state().person.rows).toEqual([{ text: 'typed' }, { text: 'B' }]);
  });

  it('send typing to its own row, whatever came and went', () => {
    const pool = [{ text: 'A' }, { text: 'B' }, { id: 1, text: 'C' }, { id: 1, text: 'D' }];
    const move = fc.oneof(
      fc.record({ set: fc.array(fc.constantFrom(...pool), { maxLength: 4 }) }),
      fc.record({ type: fc.nat(3) }),
      fc.record({ copy: fc.nat(3) }),
      fc.record({ undo: fc.constant(true) }),
    );
    fc.assert(
      fc.property(fc.array(move, { maxLength: 15 }), (moves) => {
        app = setUp();
        const service = personWith(pool[0]);
        const history = inContext(() => undoable(service));
        const model = field(service, 'person');
        const { inputs, texts, type } = render(model);
        const stored = () => service.state().person.rows.map(({ text }) => text);
        for (const move of moves) {
          const expected = stored();
          if ('set' in move) service.edit({ person: { name: '', rows: move.set } });
          else if ('undo' in move) history.undo();
          else if ('copy' in move) {
            const copies = (rows: Person['rows']) => rows.slice(move.copy).map((r) => ({ ...r }));
            model.update((person) => ({
              ...person,
              rows: [...copies(person.rows), ...person.rows],
            }));
          } else if (move.type < expected.length) {
            const input = inputs()[move.type];
            type(move.type, (expected[move.type] += '!'));
            expect([stored(), inputs().indexOf(input)]).toEqual([expected, move.type]);
          }
          expect(texts()).toEqual(stored());
        }
        expect(app.errors).toEqual([]);
      }),
      { numRuns: 60 },
    );
  });
});

describe('Signal Forms over a copy of frozen state', () => {
  it('edit it, save their own model, and open again', async () => {
    const service = personWith({ text: 'A' }, { text: 'B' });
    const storage = new MemoryStorage();
    const saved = inContext(() => persist(service, { storage, key: KEY }));
    for (const text of ['first', 'second']) {
      const before = service.state().person;
      const model = linkedSignal(() => service.state().person);
      const { inputs, type } = render(model);
      const input = inputs()[1];
      type(1, text);
      expect(service.state().person).toBe(before);
      service.edit({ person: model() });
      expect(inputs()[1]).toBe(input);
      type(0, 'unsaved');
      await saved.flush();
      expect(storage.state).toEqual({ person: { name: '', rows: [{ text: 'A' }, { text }] } });
    }
    expect(app.errors).toEqual([]);
  });
});
