import { computed, makeStateKey, PLATFORM_ID, TransferState } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideIocState } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { Codec, getSnapshot, restoreSnapshot } from 'ngx-ioc-state/persist';
import { transferState } from 'ngx-ioc-state/ssr';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { box, setUp, thrownBy } from '../../test/kit';
import { BACKUP, KEY, MemoryStorage, notifyTabs, stored, useTabs } from '../test/kit';

const newTab = useTabs(afterEach);

/** Its data is private, so that only its codec can tell two apart. */
class Money {
  readonly #parts: [number, string];
  constructor(cents: number, currency = 'EUR') {
    this.#parts = [cents, currency];
  }
  get parts() {
    return this.#parts;
  }
}

class Offer {
  constructor(
    readonly price: Money,
    readonly until: Date,
  ) {}
}

const money: Codec<Money, [number, string]> = {
  is: (value) => value instanceof Money,
  encode: ({ parts }) => parts,
  decode: (parts) => new Money(...parts),
};
const codecs: Record<string, Codec> = {
  Money: money,
  Offer: {
    is: (value) => value instanceof Offer,
    encode: (offer) => ({ ...offer }),
    decode: ({ price, until }) => new Offer(price, until),
  },
};
const refuse = (): never => {
  throw new Error('Not like this');
};

const fixture = readFileSync(join(__dirname, '../fixtures/stored-format-2.json'), 'utf8').trim();
const until = new Date(Date.UTC(2026, 2, 1, 9, 30));
const empty = { total: null as Money | null, offers: new Map<string, Offer>() };
const full = {
  total: new Money(250),
  offers: new Map([['tea', new Offer(new Money(199), until)]]),
};

function expectFull({ total, offers }: typeof empty) {
  expect(offers).toStrictEqual(full.offers);
  expect([total?.parts, offers.get('tea')?.price.parts]).toEqual([
    [250, 'EUR'],
    [199, 'EUR'],
  ]);
}

describe('format 2', () => {
  it('is read from the committed fixture', () => {
    expectFull(
      newTab()
        .open(empty, { storage: new MemoryStorage(fixture), codecs })
        .state(),
    );
  });

  it('is written as the fixture has it, and only while a codec is in use', async () => {
    const notes = newTab().open(empty, { codecs, onReset: 'keep' });
    notes.edit(full);
    await notes.saved.flush();
    expect(localStorage[KEY].replace(/\$tab:\w+/, '$tab:k3x9a0zq')).toBe(fixture);
    notes.edit(empty);
    await notes.saved.flush();
    expect(localStorage[KEY]).toMatch(/^{"ioc":1,/);
  });

  it('is that of a snapshot too, whose part may wait for its service', () => {
    const [from, to] = [newTab(), newTab()];
    from.open(empty, { storage: null, codecs }).edit(full);
    const snapshot = getSnapshot(from.store);
    restoreSnapshot(to.store, JSON.stringify(snapshot));
    expect([snapshot.ioc, getSnapshot(to.store)]).toEqual([2, snapshot]);
    expectFull(to.open(empty, { storage: null, codecs }).state());
  });

  it('gives way to format 3', () => {
    const tab = newTab();
    tab.open(empty, { storage: new MemoryStorage(fixture.replace('2', '3')), codecs });
    expect(tab.codes).toEqual(['NEWER_DATA']);
  });
});

describe('a codec', () => {
  it.each([
    ['is missing', { Money: money }, '"Offer" at offers.0.1: `codecs` lacks it'],
    [
      'throws',
      { ...codecs, Money: { ...money, decode: refuse } },
      '"Money" at total: Not like this',
    ],
  ])('that %s at a load is named, and the text is backed up', async (_, codecs, reason) => {
    const storage = new MemoryStorage(fixture);
    const notes = newTab().open(empty, { storage, codecs });
    await notes.saved.flush();
    expect(notes.saved.error()?.message).toContain(
      `UNREADABLE_DATA: "ioc:notes" needs the codec ${reason}`,
    );
    expect([notes.state(), ...storage.texts]).toEqual([empty, [KEY, fixture], [BACKUP, fixture]]);
  });

  it.each([
    ['is', { is: refuse }, 'at total for which the codec "Money" threw: Not like this'],
    ['encode', { encode: refuse }, 'at total for which the codec "Money" threw: Not like this'],
    ['result', { encode: (value: Money) => value }, 'has a cycle at total.Money'],
  ])('whose %s fails at a save spares the last copy', async (_, flaw, reason) => {
    const storage = new MemoryStorage(stored({ total: null }));
    const notes = newTab().open(empty, { storage, codecs: { Money: { ...money, ...flaw } } });
    notes.edit({ total: new Money(1) });
    await notes.saved.flush();
    expect([notes.saved.error()?.code, storage.writes]).toEqual(['UNSTORABLE_VALUE', 0]);
    expect(notes.saved.error()?.message).toContain(reason);
  });

  it('needs all three methods', () => {
    const open = () => newTab().open(empty, { codecs: { Money: Money as never } });
    expect(thrownBy(open).code).toBe('BAD_OPTION');
  });

  it('lets tabs merge by what it stores, and leaves other rows asleep', async () => {
    const storage = new MemoryStorage();
    const defaults = { rows: [] as { id: number; price: Money }[], tips: [] as Money[] };
    const tab = newTab();
    const [a, b] = [tab, newTab()].map((each) => each.open(defaults, { storage, codecs }));
    const list = tab.run(() => collection(a, 'rows'));
    list.add([1, 2].map((id) => ({ id, price: new Money(5) })));
    await a.saved.flush();
    notifyTabs(storage);
    const read = jest.fn(() => list.get(2));
    const second = computed(read);
    second();

    a.edit((s) => void s.tips.push(new Money(1)));
    b.edit((s) => void (s.tips.push(new Money(2)), (s.rows[0].price = new Money(6))));
    await a.saved.flush();
    await b.saved.flush();
    notifyTabs(storage);
    second();
    const { rows, tips } = a.state();
    const cents = [...rows.map(({ price }) => price), ...tips].map(({ parts }) => parts[0]);
    expect([cents, read.mock.calls.length, storage.writes]).toEqual([[6, 5, 1, 2], 1, 3]);
  });
});

describe('transferState with codecs', () => {
  function hydrate(given: Record<string, Codec>) {
    const plugins = (codecs: typeof given) => [transferState(['notes'], { codecs })];
    setUp(
      { provide: PLATFORM_ID, useValue: 'server' },
      provideIocState({ plugins: plugins(codecs) }),
    );
    box('notes', empty).edit(full);
    const page = JSON.parse(TestBed.inject(TransferState).toJson());
    const { errors } = setUp(provideIocState({ plugins: plugins(given) }));
    TestBed.inject(TransferState).set(makeStateKey<object>(KEY), page[KEY]);
    return { state: box('notes', empty).state(), errors };
  }

  it('carries instances', () => expectFull(hydrate(codecs).state));

  it('reports one that the browser lacks, and starts from the defaults', () => {
    expect(hydrate({})).toMatchObject({ state: empty, errors: [{ code: 'UNREADABLE_DATA' }] });
  });
});

describe('a date that was edited by hand', () => {
  function restore(value: string) {
    const tab = newTab();
    const notes = tab.open({ rows: [] as { due: Date }[] }, { storage: null });
    const state = { rows: [{ due: { $ioc: 'Date', value } }] };
    restoreSnapshot(tab.store, { ioc: 1, parts: { [KEY]: { version: 1, state } } });
    return notes.state().rows[0].due.toJSON();
  }

  it.each(['04/03/2026', '2026-02-30T00:00:00.000Z', '2026-04-31', 'March 1', '1'])(
    'is refused as %s, with its path',
    (value) => expect(thrownBy(() => restore(value)).message).toContain('damaged at rows.0.due'),
  );

  it.each([
    ['2028-02-29', '2028-02-29T00:00:00.000Z'],
    ['2026-03-31T23:30:00-02:00', '2026-04-01T01:30:00.000Z'],
  ])('is read as %s', (value, moment) => expect(restore(value)).toBe(moment));
});
