import { format } from 'node:util';
import { provideIocState } from 'ngx-ioc-state';
import { logger } from 'ngx-ioc-state/devtools';
import { box, Box, inScope, setUp } from '../../test/kit';

let lines: string[];

beforeEach(() => {
  lines = [];
  const print =
    (mark: string) =>
    (...args: unknown[]) =>
      void lines.push(mark + format(...args));
  jest.spyOn(console, 'groupCollapsed').mockImplementation(print('> '));
  jest.spyOn(console, 'log').mockImplementation(print(''));
  jest.spyOn(console, 'groupEnd').mockImplementation(print('<'));
});
afterEach(() => jest.restoreAllMocks());

describe('logger', () => {
  it('prints one collapsed group for a commit, with its payloads and changed keys', () => {
    const { store } = setUp(provideIocState({ plugins: [logger()] }));
    const [cart, stock] = [box('cart', { n: 0, same: 1 }), box('stock', { n: 5 })];
    store.transaction(() => {
      cart.edit({ n: 1 }, '100%d');
      stock.edit((draft) => void draft.n--, 'take');
    });
    expect(lines).toEqual([
      '> 100%d, take',
      '100%d: { n: 1 }',
      'cart.n 0 → 1',
      'stock.n 5 → 4',
      '<',
    ]);
  });

  it("in a service's options, prints only that service", () => {
    setUp();
    const cart = box('cart', { n: 0 }, { plugins: [logger()] });
    box('stock', { n: 5 }).edit({ n: 4 });
    cart.edit((draft) => void draft.n++);
    expect(lines).toEqual(['> cart.mutate', 'cart.n 0 → 1', '<']);
  });

  it('prints once for each service that shares it, whichever have ended', () => {
    setUp();
    const options = { scoped: true, plugins: [logger()] };
    const make = () => inScope(() => new Box('row', {}, options));
    const [first, second] = [make(), make()];
    first.destroy();
    second.value.edit(() => undefined, 'second');
    second.destroy();
    box('other', {}).edit({});
    make().value.edit(() => undefined, 'third');
    expect(lines).toEqual(['> second', '<', '> third', '<']);
  });
});
