import { box, collect, setUp } from '../../test/kit';

type State = { user?: string; n: number };

it.each<(state: State) => boolean>([
  // eslint-disable-next-line no-prototype-builtins -- as users write it
  (state) => state.hasOwnProperty('user'),
  (state) => state.n >= 0 && Object.hasOwn(state, 'user'),
  (state) => state.n >= 0 && 'user' in state,
  (state) => state.n >= 0 && Object.keys(state).length > 1,
])('the selector %s notices a key that is added, even as undefined', (selector) => {
  setUp();
  const service = box<State>('a', { n: 0 });
  const [signal, heard] = [service.signal(selector), collect(service.listen(selector))];
  expect(signal()).toBe(false);
  service.edit({ user: undefined });
  expect([signal(), heard]).toEqual([true, [false, true]]);
});
