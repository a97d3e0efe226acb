import { signal } from '@angular/core';
import fc from 'fast-check';
import { action, IocService } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { pagedQuery, PagedResource, query, QueryResource } from 'ngx-ioc-state/query';
import { pass, reading, settle, useFakeTimers } from '../../test/blog';
import { create, deferred, setUp } from '../../test/kit';

interface Row {
  id: number;
  tag: number;
  title: string;
}

const TAGS = 3;
const PAGE = 2;
const RUNS = Number(process.env['FC_RUNS'] ?? 60);

/** Each message is handled at one moment, and its answer arrives at a later one. */
class Server {
  rows: Row[] = [0, 1, 2, 3, 4, 5, 6].map((id) => ({ id, tag: id % TAGS, title: '' }));
  readonly steps: ((fails: boolean) => void)[] = [];

  send<T>(handle: () => T): Promise<T> {
    const { promise, resolve, reject } = deferred<T>();
    this.steps.push((fails) => {
      if (fails) return reject({ status: this.steps.length % 2 ? 503 : 400 });
      const text = JSON.stringify(handle());
      this.steps.push(() => resolve(JSON.parse(text)));
    });
    return promise;
  }

  list = (tag: number) => ({ tag, rows: this.rows.filter((row) => row.tag === tag) });
  one = (tag: number) => ({ tag, rows: this.rows.filter(({ id }) => id === tag) });
  page(from: number, tag: number) {
    const { rows } = this.list(tag);
    const next = from + PAGE < rows.length ? from + PAGE : null;
    return { tag, rows: rows.slice(from, from + PAGE), next };
  }
}

class Client extends IocService<{ rows: Row[] }> {
  readonly server = new Server();
  readonly rows = collection(this, 'rows');
  readonly options = { into: { rows: this.rows }, staleMs: 3000, keepMs: 2000 };
  readonly list = query(
    this,
    'list',
    (run, tag: number) => run.call(this.server.send(() => this.server.list(tag))),
    this.options,
  );
  readonly one = query(
    this,
    'one',
    (run, tag: number) => run.call(this.server.send(() => this.server.one(tag))),
    this.options,
  );
  readonly feed = pagedQuery(
    this,
    'feed',
    (run, from: number, tag: number) =>
      run.call(this.server.send(() => this.server.page(from, tag))),
    { ...this.options, first: 0, next: (page) => page.next },
  );
  readonly queries = [this.list, this.one, this.feed];

  /** It invalidates nothing: the rows alone must carry it to every entry. */
  readonly rename = action(
    this,
    'rename',
    (run, id: number, title: string) =>
      run.call(
        this.server.send(() => this.server.rows.map((row) => row.id === id && (row.title = title))),
      ),
    {
      optimistic: (id, title) => this.rows.update(id, { title }),
      concurrency: 'queue',
      key: (id) => id,
    },
  );
  readonly remove = action(
    this,
    'remove',
    (run, id: number) =>
      run.call(
        this.server.send(() => (this.server.rows = this.server.rows.filter((r) => r.id !== id))),
      ),
    { optimistic: (id) => this.rows.remove(id), onSuccess: () => this.feed.invalidate() },
  );
  readonly add = action(
    this,
    'add',
    (run, row: Row) => run.call(this.server.send(() => this.server.rows.push({ ...row }))),
    {
      optimistic: (row) =>
        this.list.update((draft, [tag]) => void (tag === row.tag && draft.rows.push(row))),
      onSuccess: () => this.queries.forEach((each) => each.invalidate()),
    },
  );

  constructor() {
    super('client', { rows: [] });
  }
}

const VERBS = [
  ...['read', 'read', 'leave', 'switch', 'call', 'reload', 'more', 'invalidate', 'wait'],
  ...['rename', 'rename', 'remove', 'add', 'fail'],
  ...Array<string>(12).fill('step'),
];
const script = fc.array(fc.tuple(fc.constantFrom(...VERBS), fc.nat(99), fc.nat(TAGS - 1)), {
  minLength: 30,
  maxLength: 120,
});

async function play(commands: [string, number, number][]) {
  const { errors } = setUp();
  const client = create(Client);
  const { server } = client;
  const readers: ReturnType<typeof addReader>[] = [];
  let unanswered = 0;
  let serial = 10;

  function addReader(kind: number, first: number, keepPrevious: boolean) {
    const tag = signal(first);
    const resource = reading(
      (): QueryResource<any> & Partial<Pick<PagedResource<any>, 'loadMore'>> =>
        client.queries[kind].resource(() => [tag()], { keepPrevious }),
    );
    return { kind, tag, keepPrevious, resource };
  }

  for (const [verb, n, tag] of commands) {
    const reader = readers[n % readers.length];
    const chosen = client.queries[n % 3];
    if (verb === 'read') readers.push(addReader(n % 3, tag, n > 70));
    if (verb === 'leave') readers.splice(n % readers.length, 1)[0]?.resource.leave();
    if (verb === 'switch') reader?.tag.set(tag);
    if (verb === 'call' && ++unanswered) void chosen(tag).then(() => unanswered--);
    if (verb === 'reload') reader?.resource.reload();
    if (verb === 'more') void reader?.resource.loadMore?.();
    if (verb === 'invalidate') chosen.invalidate(tag);
    if (verb === 'wait') await pass(n * 40);
    if (verb === 'rename') void client.rename(n % 7, `title ${++serial}`);
    if (verb === 'remove') void client.remove(n % 7);
    if (verb === 'add') void client.add({ id: ++serial, tag, title: 'new' });
    if (verb === 'step' || verb === 'fail') {
      server.steps.splice(n % server.steps.length, 1)[0]?.(verb === 'fail');
    }
    if (n % 4) await settle();

    for (const { resource, tag, keepPrevious } of readers) {
      if (keepPrevious && resource.isLoading()) continue;
      for (const page of [resource.value() ?? []].flat()) expect(page.tag).toBe(tag());
    }
  }

  const rest = async () => {
    for (let round = 0; round < 8; round++) {
      await settle();
      while (server.steps.length) await (server.steps.shift()!(false), settle());
      await pass(4000);
    }
  };
  await rest();
  expect(unanswered).toBe(0);
  for (const { resource } of readers) expect(['resolved', 'error']).toContain(resource.status());
  for (const { resource } of readers) if (resource.error()) resource.reload();
  await rest();

  for (const { kind, tag, resource } of readers) {
    const value = resource.value();
    const pages = () => value.map((_: unknown, n: number) => server.page(n * PAGE, tag()));
    expect(value).toEqual(kind === 2 ? pages() : [server.list, server.one][kind](tag()));
    resource.leave();
  }
  await pass(2000);
  expect(client.queries.flatMap((each) => [0, 1, 2].flatMap((t) => each.get(t) ?? []))).toEqual([]);
  expect(client.rows.all().filter(({ title }) => !title)).toEqual([]);
  expect(errors).toEqual([]);
}

useFakeTimers();

it('ends with each entry that is read equal to the server, in any order of events', async () => {
  // The pauses before retries are part of the order.
  jest.spyOn(Math, 'random').mockReturnValue(0.5);
  await fc.assert(fc.asyncProperty(script, play), { numRuns: RUNS });
}, 600_000);
