import fc from 'fast-check';
import { action, IocService, receive } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { undoable } from 'ngx-ioc-state/history';
import { persist } from 'ngx-ioc-state/persist';
import { KEY, MemoryStorage } from '../../persist/test/kit';
import { create, deferred, flush, setUp } from '../../test/kit';

interface Row {
  id: number;
  title: string;
  /** Only other users change this. */
  views: number;
}
interface Intent {
  kind: 'add' | 'rename' | 'remove';
  id: number;
  title: string;
  status?: 'success' | 'error';
}
/** A request that the server may apply, and later answer. */
interface Request {
  apply?: () => void;
  answer(): void;
  fail(): void;
}

const START: Row[] = [1, 2, 3].map((id) => ({ id, title: 'start', views: 0 }));

function perform(rows: Row[], { kind, id, title }: Intent): Row[] {
  if (kind === 'add') return [...rows, { id, title, views: 0 }];
  if (kind === 'remove') return rows.filter((row) => row.id !== id);
  return rows.map((row) => (row.id === id ? { ...row, title } : row));
}

const titles = (rows: Row[]) => Object.fromEntries(rows.map(({ id, title }) => [id, title]));
const sorted = (rows: Row[]) => [...rows].sort((a, b) => a.id - b.id);

class Server {
  rows = START;
  readonly open: Request[] = [];

  request<T>(work: () => T): Promise<T> {
    const response = deferred<T>();
    let value: T;
    const request: Request = {
      apply: () => ((request.apply = undefined), void (value = work())),
      answer: () => response.resolve(value),
      fail: () => response.reject('offline'),
    };
    this.open.push(request);
    return response.promise;
  }

  /** Takes one request a step further. One that was applied does not fail. */
  advance(pick: number, fails: boolean) {
    const index = pick % this.open.length;
    const request = this.open[index];
    if (request?.apply && !fails) return request.apply();
    this.open.splice(index, 1);
    if (request?.apply) request.fail();
    else request?.answer();
  }
}

function open(server: Server, storage: MemoryStorage) {
  class Page extends IocService<{ rows: Row[]; notes: number }> {
    constructor() {
      super('page', { rows: START, notes: 0 });
    }
    readonly list = collection(this, 'rows');
    readonly history = undoable(this, { keys: ['notes'] });
    readonly saved = persist(this, { storage, key: KEY });

    readonly load = action(this, 'load', async (run) => {
      const rows = await run.call(server.request(() => server.rows));
      run.receive(() => this.list.set(rows));
    });
    // One row's saves are queued, and those of different rows run in parallel.
    readonly save = action(
      this,
      'save',
      async (run, intent: Intent) => {
        await run.call(server.request(() => (server.rows = perform(server.rows, intent))));
        const { kind, id, title } = intent;
        if (kind === 'rename' && id % 2) run.receive(() => this.list.update(id, { title }));
      },
      {
        concurrency: 'queue',
        key: ({ id }) => id,
        optimistic: ({ kind, id, title }) => {
          if (kind === 'add') this.list.add({ id, title, views: 0 });
          else if (kind === 'remove') this.list.remove(id);
          else this.list.update(id, { title });
        },
        onSettled: ({ status }, [intent]) => (intent.status = status as Intent['status']),
      },
    );
    note() {
      this.mutate((draft) => void draft.notes++);
    }
  }
  return create(Page);
}

const command = fc.record({
  kind: fc.constantFrom(
    ...(['add', 'rename', 'rename', 'remove', 'load', 'load', 'push', 'note', 'undo'] as const),
    ...(['advance', 'advance', 'advance', 'advance', 'advance', 'advance', 'fail'] as const),
  ),
  pick: fc.nat(50),
});

it(
  'shows the last intent that has not failed, whatever the server does and in any order',
  () =>
    fc.assert(
      fc.asyncProperty(fc.array(command, { maxLength: 50, size: 'max' }), async (commands) => {
        const { errors } = setUp();
        const [server, storage] = [new Server(), new MemoryStorage()];
        const page = open(server, storage);
        const intents: Intent[] = [];
        const views = new Map<number, number>();
        let notes = 0;

        const check = async () => {
          await flush();
          const expected = (list: Intent[]) => titles(list.reduce(perform, START));
          const { rows } = page.state();
          expect(titles(rows)).toEqual(
            expected(intents.filter(({ status }) => status !== 'error')),
          );
          expect([new Set(rows.map(({ id }) => id)).size, page.state().notes]).toEqual([
            rows.length,
            notes,
          ]);
          for (const row of rows) expect(row.views).toBe(views.get(row.id) ?? 0);

          // A list may say that the server has a change whose own answer is still on its way.
          await page.saved.flush();
          const saved = (storage.state as { rows: Row[] } | undefined)?.rows ?? START;
          const confirmed = expected(intents.filter(({ status }) => status === 'success'));
          for (const id of Object.keys({
            ...titles(saved),
            ...confirmed,
            ...titles(server.rows),
          })) {
            expect([confirmed[id], titles(server.rows)[id]]).toContain(titles(saved)[id]);
          }
        };

        for (const [n, { kind, pick }] of commands.entries()) {
          const { rows } = page.state();
          const id = kind === 'add' ? 10 + n : (rows[pick % rows.length]?.id ?? 1);
          if (kind === 'add' || kind === 'rename' || kind === 'remove') {
            intents.push({ kind, id, title: `title ${n}` });
            void page.save(intents.at(-1)!);
          } else if (kind === 'push') {
            if (id > 3 || !server.rows.some((row) => row.id === id)) continue;
            views.set(id, n);
            server.rows = server.rows.map((row) => (row.id === id ? { ...row, views: n } : row));
            receive(page, () => page.list.update(id, { views: n }));
          } else if (kind === 'load') void page.load();
          else if (kind === 'note') notes += (page.note(), 1);
          else if (kind === 'undo') notes -= (page.history.undo(), Math.sign(notes));
          else server.advance(pick, kind === 'fail');
          await check();
        }
        while (server.open.length) await (server.advance(server.open.length - 1, false), check());
        expect([sorted(page.state().rows), errors]).toEqual([sorted(server.rows), []]);
      }),
      { numRuns: Number(process.env['FC_RUNS'] ?? 150) },
    ),
  300_000,
);
