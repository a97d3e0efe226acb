import { current, IocService, Mutation, writable } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { undoable } from 'ngx-ioc-state/history';
import { stateful } from 'ngx-ioc-state/plain';
import { inspect, types } from 'node:util';
import { Box, box, inContext, inProduction, setUp, thrownBy } from '../../test/kit';
import { optimistically } from '../../test/optimistic';

interface Row {
  id: string;
  n: number;
}
const row = (id: string, n = 0): Row => ({ id, n });
const rows = () => ['a', 'b', 'c'].map((id) => row(id));
const ids = (list: Iterable<Row>) => [...list].map(({ id }) => id).join('');

class Table extends IocService<{ rows: Row[] }> {
  @Mutation() add(added: Row) {
    this.draft.rows.push(added);
    this.draft.rows.forEach((each, index) => (each.n += index));
  }
}

beforeEach(() => setUp());

describe.each([
  ['development', (work: () => void) => work()],
  ['production', inProduction],
])('in %s', (_, inMode) => {
  const test = (name: string, work: () => void) => it(name, () => inMode(work));

  describe('an edit through the draft', () => {
    test('leaves an inserted argument and earlier states alone, also in a rollback', () => {
      const table = inContext(() => new Table('table', { rows: [row('a')] }));
      const [b, c] = [row('b'), row('c')];
      const run = optimistically(() => table.add(b));
      const earlier = table.state();
      table.add(c);
      void run.cancel();
      expect(table.state().rows).toEqual([row('a'), row('c', 1)]);
      expect([b, c, earlier.rows]).toEqual([row('b'), row('c'), [row('a'), row('b', 1)]]);
    });

    test('leaves the steps of undo alone', () => {
      const table = inContext(() => new Table('table', { rows: [row('a')] }));
      const history = inContext(() => undoable(table));
      const added = row('b');
      table.add(added);
      table.add(added);
      history.undo();
      expect(table.state().rows).toEqual([row('a'), row('b', 1)]);
    });

    test('leaves a constant alone, frozen or not, also when the mutation throws', () => {
      const service = box('a', { held: { tags: ['x'] } });
      for (const constant of [{ tags: [] }, Object.freeze({ tags: [] })]) {
        const edit = (draft: { held: { tags: string[] } }) => {
          draft.held = constant;
          draft.held.tags.push('y');
        };
        expect(() => service.edit((draft) => (edit(draft), JSON.parse('')))).toThrow();
        service.edit(edit);
        expect([constant, service.state().held]).toEqual([{ tags: [] }, { tags: ['y'] }]);
      }
    });

    test('is refused if it names a property of an array, which the next edit would lose', () => {
      const service = box('a', { list: [1] });
      expect(() => service.edit(({ list }) => void Object.assign(list, { total: 1 }))).toThrow(
        /total/,
      );
      expect(service.state().list).toEqual([1]);
    });

    test('changes one path of an object that the state holds under two', () => {
      const shared = row('a');
      const service = box('a', { rows: [shared], selected: shared });
      service.edit((draft) => void draft.selected.n++);
      expect(service.state()).toEqual({ rows: [row('a')], selected: row('a', 1) });
    });

    test('copies a nested instance of a subclass of Array, Map or Set', () => {
      class Stack extends Array<number> {}
      class Registry extends Map<string, number> {}
      const held = { stack: new Stack(), registry: new Registry() };
      const service = box('a', { held });
      service.edit((draft) => {
        draft.held.stack.push(1);
        draft.held.registry.set('k', 1);
      });
      const { stack, registry } = service.state().held;
      expect([held.stack.length, held.registry.size]).toEqual([0, 0]);
      expect([stack[0], registry.get('k')]).toEqual([1, 1]);
    });

    test('runs no getter of an object that it only inserts', () => {
      const get = jest.fn();
      const service = box('a', { list: [] as object[] });
      const added = Object.defineProperty({}, 'lazy', { get, enumerable: true });
      service.edit((draft) => void draft.list.push(added));
      expect(get).not.toHaveBeenCalled();
    });
  });

  describe('a variable that holds an inserted object', () => {
    test('and the draft see each other’s writes', () => {
      const service = box('a', { list: [0] });
      service.edit((draft) => {
        const list: number[] = (draft.list = []);
        list.push(1);
        draft.list.push(2);
        list.push(3);
        expect([list, [...draft.list]]).toEqual([[1, 2, 3], list]);
      });
      expect(service.state().list).toEqual([1, 2, 3]);
    });

    test('sees an edit to a part of it that came from the state', () => {
      const service = box('a', { rows: rows() });
      const before = service.state();
      service.edit((draft) => {
        const list = (draft.rows = [...before.rows]);
        draft.rows[0].n++;
        expect(list[0].n++).toBe(1);
      });
      expect([before.rows[0].n, service.state().rows[0].n]).toEqual([0, 2]);
      expect(service.state().rows[1]).toBe(before.rows[1]);
    });

    test('works in the callback of a collection’s update', () => {
      const service = box('a', { rows: [{ id: 1, tags: ['old'] }] });
      inContext(() => collection(service, 'rows')).update(1, (draft) => {
        const tags = (draft.tags = ['a']);
        draft.tags.push('b');
        tags.push('c');
      });
      expect(service.state().rows[0].tags).toEqual(['a', 'b', 'c']);
    });

    test('works in a plain class', () => {
      class Plain {
        list = [0];
        @Mutation() fill() {
          const list = (this.list = [1]);
          this.list.push(2);
          list.push(3);
        }
      }
      const plain = inContext(() => stateful(new Plain(), 'plain'));
      plain.fill();
      expect(plain.list).toEqual([1, 2, 3]);
    });
  });

  describe('an object of the state and its draft', () => {
    test('are the same to indexOf, lastIndexOf and includes, edited or not', () => {
      const service = box('a', { rows: rows() });
      const [a, b] = service.state().rows;
      service.edit(({ rows }) => {
        rows[1].n++;
        expect([rows.lastIndexOf(b), rows.includes(b), rows.includes(row('b'))]).toEqual([
          1,
          true,
          false,
        ]);
        expect(rows.indexOf(service.state().rows[1])).toBe(1);
        rows.splice(rows.indexOf(a), 1);
      });
      expect(ids(service.state().rows)).toBe('bc');
    });

    test('are the same member of a Set and the same key of a Map', () => {
      const [a, b] = rows();
      const service = box('a', { rows: [a, b], set: new Set([a]), map: new Map([[a, 1]]) });
      service.edit(({ rows, set, map }) => {
        set.add(rows[0]).add(rows[1]).add(b);
        map.set(rows[0], 2).set(rows[1], 3);
        expect([set.size, map.size, map.get(a), map.get(b)]).toEqual([2, 2, 2, 3]);
      });
      expect([service.state().set.has(b), service.state().map.get(b)]).toEqual([true, 3]);
    });
  });

  test('a row keeps its edit when a hole before it is shifted off', () => {
    const service = box('a', { rows: Object.assign([] as Row[], { 1: row('a') }) });
    service.edit((draft) => {
      draft.rows[1].n++;
      draft.rows.shift();
    });
    expect(service.state().rows).toEqual([row('a', 1)]);
    expect(types.isProxy(service.state().rows[0])).toBe(false);
  });

  test('an iterator goes on after a break', () => {
    box('a', { list: [1, 2], set: new Set([1, 2]) }).edit((draft) => {
      for (const iterator of [draft.list[Symbol.iterator](), draft.set.values()]) {
        const [first] = iterator;
        expect([first, [...iterator]]).toEqual([1, [2]]);
      }
    });
  });

  test('order and symbol keys survive on every route out of a draft', () => {
    const tag = Symbol();
    type Value = { set: Set<number>; object: Record<PropertyKey, number> };
    class Holder extends Box<{ value: Value }> {
      @Mutation() take(value: Value) {
        this.draft.value = value;
      }
      @Mutation() give(work: (value: Value) => void) {
        work(this.draft.value);
        return this.draft.value;
      }
    }
    const [source, target] = ['source', 'target'].map((name) => {
      const value = { set: new Set([1, 2]), object: { a: 1, b: 2, [tag]: 3 } };
      return inContext(() => new Holder(name, { value }));
    });
    const routes: Value[] = [];
    const returned = source.give((value) => {
      value.set.delete(1);
      value.set.add(1);
      delete value.object['a'];
      value.object['a'] = 1;
      target.take(value);
      routes.push(current(value), source.state().value);
    });
    for (const { set, object } of [
      ...routes,
      returned,
      source.state().value,
      target.state().value,
    ]) {
      expect([...set, ...Reflect.ownKeys(object)]).toEqual([2, 1, 'b', 'a', tag]);
    }
  });

  describe('current', () => {
    test('is plain data with every write so far, whose untouched parts are the state’s', () => {
      const service = box('a', { rows: rows() });
      const [a, b] = service.state().rows;
      service.edit((draft) => {
        draft.rows[2].n = 1;
        const snapshot = current(draft.rows);
        draft.rows[2].n = 2;
        expect([snapshot, ...snapshot].some(types.isProxy)).toBe(false);
        expect(snapshot[2].n).toBe(1);
        expect(snapshot[0]).toBe(a);
        draft.rows = draft.rows.filter((each) => current(each) !== b);
      });
      expect(service.state().rows).toEqual([a, row('c', 2)]);
    });

    test('returns anything that is no draft as it is, and so does writable', () => {
      for (const value of [null, undefined, 1, rows(), new Date()]) {
        expect(current(value)).toBe(value);
        expect(writable(value)).toBe(value);
      }
    });
  });

  describe('a draft that is kept', () => {
    class Line {
      constructor(readonly item: Row) {}
    }

    test('in an instance reads as its final value, and refuses a write', () => {
      const service = box('a', { items: rows(), held: null as Line | null });
      service.edit((draft) => {
        draft.held = new Line(draft.items[0]);
        draft.items[0].n = 5;
      });
      const { item } = service.state().held!;
      expect({ ...item }).toEqual(row('a', 5));
      expect(current(item)).toBe(service.state().items[0]);
      expect(thrownBy(() => item.n++).code).toBe('DRAFT_OUTSIDE_MUTATION');

      service.edit((draft) => void draft.items.push(draft.held!.item));
      expect(service.state().items[3]).toBe(service.state().items[0]);
    });

    test('as a key of a Map becomes the row', () => {
      const service = box('a', { items: rows(), notes: new Map<Row, string>() });
      service.edit((draft) => {
        draft.notes.set(draft.items[0], 'first');
        draft.items[0].n = 5;
      });
      const { items, notes } = service.state();
      expect(notes.get(items[0])).toBe('first');
    });

    test('in the defaults of another service becomes plain data', () => {
      box('a', { rows: rows() }).edit((draft) => {
        const other = box('b', { first: draft.rows[0] });
        other.edit((inner) => void inner.first.n++);
        expect([types.isProxy(other.state().first), draft.rows[0].n]).toEqual([false, 0]);
      });
    });
  });

  test('Node’s console shows a draft’s data', () => {
    box('a', { rows: rows(), map: new Map([['k', 1]]) }).edit((draft) => {
      draft.rows[0].n = 1;
      draft.map.set('k', 2);
      expect(inspect(draft.rows)).toBe(inspect([row('a', 1), row('b'), row('c')]));
      expect(inspect(draft.map)).toBe("Map(1) { 'k' => 2 }");
    });
  });
});
