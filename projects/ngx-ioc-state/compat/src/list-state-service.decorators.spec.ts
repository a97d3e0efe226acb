import { action, IocService as CoreService, onMutation, provideIocState } from 'ngx-ioc-state';
import {
  IListState,
  IMutation,
  IocService,
  ListStateService,
  Mutation,
  OnMutation,
} from 'ngx-ioc-state/compat';
import { undoable } from 'ngx-ioc-state/history';
import { resetOn } from 'ngx-ioc-state/reset';
import { collect, create, deferred, inContext, setUp } from '../../test/kit';

type Book = { id: number; title: string; extra?: any };
type Shelf = IListState<Book>;

const book = (id: number, title = `Book ${id}`): Book => ({ id, title });

class Books extends ListStateService<Shelf, Book> {
  static loadMutation = '[books] load';
  static deleteMutation = '[books] delete';

  constructor(name = 'books') {
    super(name, {
      data: [book(1), book(2), book(3)],
      loading: false,
      loaded: false,
      error_msg: '',
    });
  }

  @OnMutation('[books] delete') protected answer({ payload }: IMutation) {
    if (payload.length) this.deleteSuccess(payload);
  }
}

describe('IocService', () => {
  it("is the core's, with the older names for its state", () => {
    setUp();
    const service = inContext(() => new IocService('a', {}));
    expect([service instanceof CoreService, service.StateName, service.myName]).toEqual([
      true,
      'a',
      'a',
    ]);
  });
});

describe('ListStateService', () => {
  const all = [1, 2, 3];
  it.each<[string, unknown, boolean, boolean, string | null, number[]]>([
    ['load', undefined, true, false, null, []],
    ['loadSuccess', [book(9)], false, true, null, [9]],
    ['loadFail', 'down', false, false, 'down', []],
    ['create', [book(9)], true, false, null, []],
    ['createSuccess', [book(2), book(8), book(9), book(9)], false, true, null, [...all, 8, 9]],
    ['createFail', 'down', false, false, 'down', all],
    ['update', [book(1)], true, false, null, all],
    ['updateSuccess', [book(3), book(1), book(9)], false, true, null, all],
    ['updateSuccess', [], false, true, null, all],
    ['updateFail', '', false, false, '', all],
    ['delete', [], true, false, null, all],
    ['deleteSuccess', [1, 3, 9], false, true, null, [2]],
    ['deleteFail', 'down', false, false, 'down', all],
  ])('%s of %j sets the flags and the rows', (name, payload, ...expected) => {
    setUp();
    const books = create(Books);
    (books as any)[name](payload);
    const ids = books.Data.map(({ id }) => id);
    expect([books.Loading, books.Loaded, books.Error, ids]).toEqual(expected);
  });

  it("announces each step under its own class's type, or else the default", () => {
    const { bus } = setUp();
    class Films extends Books {
      static override loadMutation = '[films] load';
    }
    const books = create(Books);
    books.load();
    inContext(() => new Films('films')).load();
    books.loadFail('down');
    expect(bus).toEqual([
      { type: '[books] load' },
      { type: '[films] load' },
      { type: 'books.loadFail', payload: 'down' },
    ]);
  });

  it('takes part in dispatch, reactions and listening', () => {
    const { store } = setUp();
    const books = create(Books);
    const heard = jest.fn();
    onMutation(books, 'deleteSuccess', heard);
    const seen = [books.loading$, books.loaded$, books.error$, books.data$].map(collect<unknown>);
    store.dispatch('[books] delete', [1, 2]);
    expect(heard.mock.calls).toEqual([[[1, 2]]]);
    expect(seen).toEqual([
      [false, true, false],
      [false, true],
      ['', null],
      [[book(1), book(2), book(3)], [book(3)]],
    ]);
  });

  it('gives a copy as Data, which may be edited before and after it is saved', () => {
    setUp();
    const books = create(Books);
    const [first, second] = books.Data;
    const untouched = books.state().data[2];
    first.title = 'Edited';
    expect(books.Data[0].title).toBe('Book 1');
    books.updateSuccess([second, first]);
    first.title = 'Edited again';
    expect(books.Data).toEqual([book(1, 'Edited'), book(2), book(3)]);
    expect(books.state().data[2]).toBe(untouched);
  });

  it('copies instances, dates, Maps, Sets and cycles, and shares what cannot be copied', () => {
    setUp();
    class Price {
      cents = [1];
    }
    const extra: any = { price: new Price(), at: new Date(0), file: new File([], 'a') };
    Object.assign(extra, { map: new Map([['a', [1]]]), set: new Set([[1]]), self: extra });
    const books = create(Books);
    books.loadSuccess([{ ...book(1), extra }]);
    const copy = books.Data[0].extra;
    expect([copy.price instanceof Price, copy.self === copy, copy.file === extra.file]).toEqual([
      true,
      true,
      true,
    ]);
    for (const list of [copy.price.cents, copy.map.get('a'), ...copy.set]) list.push(2);
    copy.at.setTime(5);
    expect(books.Data[0].extra).toEqual(extra);
  });

  it('lets an override in the classic form hand its draft on', () => {
    setUp();
    class Marked extends Books {
      @Mutation('[marked] set') override loadSuccess(rows: Book[], s?: Shelf) {
        super.loadSuccess([...rows, ...s!.data.slice(2)], s);
        s!.data[0].title = 'First';
      }
    }
    const books = create(Marked);
    books.loadSuccess([book(5)]);
    expect([books.Data, books.Loaded]).toEqual([[book(5, 'First'), book(3)], true]);
  });

  it('works with a rollback, undo and a sign-out', async () => {
    const { store } = setUp(provideIocState({ plugins: [resetOn('signOut')] }));
    const books = create(Books);
    const history = undoable(books);
    const ids = () => books.Data.map(({ id }) => id);
    const answer = deferred();
    const result = action(books, 'remove', (run) => run.call(answer.promise), {
      optimistic: () => books.deleteSuccess([1]),
    })();
    books.createSuccess([book(4)]);
    answer.reject(new Error('down'));
    await result;
    expect(ids()).toEqual([1, 2, 3, 4]);
    history.undo();
    expect(ids()).toEqual(all);
    books.load();
    store.dispatch('signOut');
    expect([ids(), books.Loading]).toEqual([all, false]);
  });
});
