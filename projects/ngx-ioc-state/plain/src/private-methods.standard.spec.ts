/* eslint-disable no-unused-private-class-members -- their decorators use them */
import { IMutation, IocService, Mutation, OnMutation, stateOf } from 'ngx-ioc-state';
import { stateful } from 'ngx-ioc-state/plain';
import { collect, create, flush, inScope, setUp } from '../../test/kit';

let app: ReturnType<typeof setUp>;
beforeEach(() => (app = setUp()));

describe('a #private method', () => {
  class Log extends IocService<{ lines: string[] }> {
    constructor() {
      super('log', { lines: [] }, { scoped: true });
    }
    @Mutation() #write(line: string) {
      this.draft.lines.push(line);
    }
    @OnMutation('ping') #onPing({ payload }: IMutation<string>) {
      this.#write(payload);
    }
    @OnMutation('fail') async #onFail() {
      throw 'boom';
    }
  }

  it('reacts and mutates on each instance of an IocService, until that ends', () => {
    const [first, second] = [1, 2].map(() => inScope(() => new Log()));
    app.store.dispatch('ping', 'a');
    second.destroy();
    app.store.dispatch('ping', 'b');
    expect([first.value.state(), second.value.state()]).toEqual([
      { lines: ['a', 'b'] },
      { lines: ['a'] },
    ]);
    expect(app.bus.at(-1)).toEqual({ type: 'log.#write', payload: 'b' });
  });

  it('is not overridden by a subclass that has one of the same name', () => {
    class Echo extends Log {
      @OnMutation('ping') #onPing() {
        this.mutate((draft) => draft.lines.push('echo'));
      }
    }
    const echo = create(Echo);
    app.store.dispatch('ping', 'a');
    expect(echo.state().lines).toEqual(['a', 'echo']);
  });

  it('is inherited, and has its rejection reported', async () => {
    create(class extends Log {});
    app.store.dispatch('fail');
    await flush();
    expect(app.errors).toEqual(['boom']);
  });

  it('reacts on a plain class, where its assignments are one change', () => {
    class Point {
      x = 0;
      y = 0;
      constructor() {
        stateful(this, 'point');
      }
      @OnMutation('move') #onMove({ payload }: IMutation<number>) {
        this.x = payload;
        this.y = payload;
      }
    }
    const values = collect(stateOf(create(Point)).listen(({ x, y }) => `${x} ${y}`));
    app.store.dispatch('move', 1);
    expect(values).toEqual(['0 0', '1 1']);
    expect(app.types()).toEqual(['move', 'point.x', 'point.y']);
  });
});
