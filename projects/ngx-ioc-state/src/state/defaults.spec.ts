import { box, inProduction, setUp } from '../../test/kit';

it('warns of a getter among the defaults, at any depth, in development only', () => {
  setUp();
  const warn = jest.spyOn(console, 'warn').mockImplementation();
  const defaults = () => ({
    cart: {
      items: [1],
      get count() {
        return this.items.length;
      },
    },
  });
  box('plain', { cart: { items: [1] } });
  inProduction(() => box('production', defaults()));
  box('shop', defaults());
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/"count" .* "shop" .*signal/)]]);
  warn.mockRestore();
});
