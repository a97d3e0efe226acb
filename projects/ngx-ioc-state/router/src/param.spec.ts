import { syncQueryParams } from 'ngx-ioc-state/router';
import { box, thrownBy } from '../../test/kit';
import { open, site } from '../test/kit';

let warn: jest.SpyInstance;
beforeEach(() => (warn = jest.spyOn(console, 'warn').mockImplementation()));
afterEach(() => warn.mockRestore());
const warnings = () => warn.mock.calls.map(([text]) => text);

describe('a URL that was typed by hand', () => {
  const defaults = { on: false, off: true, n: 7, q: 'x', tags: [] as string[], sizes: [10] };

  it.each([
    ['on=TRUE&off=False', { on: true, off: false }],
    ['on=1&off=0', { on: true, off: false }],
    ['on=yes&off=%20OFF', { on: true, off: false }],
    ['n=+2', { n: 2 }],
    ['n=2%20', { n: 2 }],
    ['n=1e+3', { n: 1000 }],
    ['n=2&n=02', { n: 2 }],
    ['q=+a+', { q: ' a ' }],
    ['tags=&sizes', { tags: [], sizes: [] }],
  ])('gives what %s means', async (query, meant) => {
    const { service } = await open(`/?${query}`, defaults);
    expect([service.state(), warnings()]).toEqual([{ ...defaults, ...meant }, []]);
  });

  it.each([
    ['on', 'not clearly a boolean'],
    ['on=2', 'not clearly a boolean'],
    ['n=1,000', 'not clearly a number'],
    ['n=9007199254740993', 'not clearly a number'],
    ['n=1&n=2', 'only one value'],
    ['sizes=1,2', 'not clearly a number'],
  ])('gives the default for %s, and says why', async (query, why) => {
    const { service, router } = await open(`/?${query}`, defaults);
    expect([service.state(), router.url]).toEqual([defaults, '/']);
    expect(warnings()).toEqual([expect.stringContaining(why)]);
  });
});

describe('params', () => {
  class Money {
    constructor(readonly cents: number) {}
  }

  it('renames a key, and needs no `keys`', async () => {
    const { service, router, edit } = await open(
      '/?q=tea&search=other&page=2',
      { search: '', page: 1 },
      { keys: undefined, params: { search: { name: 'q' } } },
    );
    expect(service.state()).toEqual({ search: 'tea', page: 1 });
    await edit({ search: 'a&b' });
    expect(router.url).toBe('/?q=a%26b&search=other&page=2');
  });

  it('takes any type with both functions, and leaves its default out', async () => {
    const defaults = { range: { from: 0, to: 9 }, day: null as Date | null, max: new Money(5) };
    const { service, router, edit } = await open('/?range=1&range=2&day=2026-01-02', defaults, {
      params: {
        range: {
          parse: ([from, to]) => ({ from: +from, to: +to }),
          serialize: ({ from, to }) => [`${from}`, `${to}`],
        },
        day: {
          parse: ([text]) => new Date(text),
          serialize: (day) => [day!.toJSON().slice(0, 10)],
        },
        max: { parse: ([text]) => new Money(+text), serialize: ({ cents }) => [`${cents}`] },
      },
    });
    expect(service.state()).toMatchObject({
      range: { from: 1, to: 2 },
      day: new Date('2026-01-02'),
    });
    await edit({ range: { from: 0, to: 9 }, day: null, max: new Money(6) });
    expect(router.url).toBe('/?max=6');
    await edit({ max: new Money(5) });
    expect([router.url, warnings()]).toEqual(['/', []]);
  });

  it.each<[string, (values: string[]) => number | undefined]>([
    ['throws', ([text]) => JSON.parse(text)],
    ['gives undefined', () => undefined],
    ['gives NaN', ([text]) => Number(text)],
  ])('gives the default when parse %s', async (_, parse) => {
    const { service, router, errors } = await open('/?n=x', { n: 1 }, { params: { n: { parse } } });
    expect([service.state().n, router.url, errors]).toEqual([1, '/', []]);
    expect(warnings()).toEqual([expect.stringContaining('parse function')]);
  });

  it('reports a serialize that throws, and writes the other keys', async () => {
    const serialize = (n: number) => [n.toFixed(-1)];
    const { router, edit, errors } = await open(
      '/',
      { n: 1, q: '' },
      { params: { n: { serialize } } },
    );
    await edit({ n: 2, q: 'a' });
    expect([router.url, errors.map(({ name }) => name)]).toEqual(['/?q=a', ['RangeError']]);
  });

  it.each<[unknown, unknown]>([
    [5, null],
    [null, 'open'],
    [[1], []],
  ])('is named once when %j over %j would not come back', async (value, fallback) => {
    const { service, edit } = await open('/', { v: fallback, page: 1 });
    await edit({ v: value });
    await edit({ page: 2 });
    expect([service.state().v, warnings()]).toEqual([value, [expect.stringContaining('`params`')]]);
  });

  it('refuses options that cannot work', () => {
    site();
    const service = box('a', { a: '', b: '', range: { from: 1 } });
    const codes = [
      {},
      { keys: ['a' as const], debounceMs: NaN },
      { keys: ['a' as const], params: { b: { name: 'a' } } },
      { params: { range: { parse: () => ({ from: 2 }) } } },
    ].map((options) => thrownBy(() => syncQueryParams(service, options)).code);
    expect(codes).toEqual(Array(4).fill('BAD_OPTION'));
  });
});
