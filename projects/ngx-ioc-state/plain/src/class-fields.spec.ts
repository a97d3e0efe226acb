import { stateful } from 'ngx-ioc-state/plain';
import { create, flush, inContext, setUp } from '../../test/kit';

/** This file is compiled with `useDefineForClassFields` both on and off. */
const definesFields = Object.hasOwn(
  new (class {
    unset?: number;
  })(),
  'unset',
);

let app: ReturnType<typeof setUp>;
let warn: jest.SpyInstance;
beforeEach(() => {
  app = setUp();
  warn = jest.spyOn(console, 'warn').mockImplementation();
});
afterEach(() => warn.mockRestore());

describe(`with class fields ${definesFields ? 'defined' : 'assigned'}, stateful`, () => {
  class Api {}

  it('takes a field with no initial value only if it exists', () => {
    class User {
      name?: string;
      email: string | undefined = undefined;
      constructor() {
        stateful(this, 'user');
      }
    }
    create(User);
    expect(Object.keys(app.store.state()['user'])).toEqual(
      definesFields ? ['name', 'email'] : ['email'],
    );
  });

  it('follows a field that a subclass declares again, or reports that it cannot', async () => {
    class Base {
      size = 1;
      constructor() {
        stateful(this, 'base');
      }
    }
    create(
      class extends Base {
        override size = 2;
      },
    );
    await flush();
    expect([app.store.state()['base'].size, app.errors.map(({ message }) => message)]).toEqual(
      definesFields ? [1, [expect.stringMatching(/"base.size".*most derived/)]] : [2, []],
    );
  });

  it('warns if it has taken a constructor parameter for state', () => {
    class User {
      name = '';
      readonly self = stateful(this, 'user');
      constructor(readonly api: Api) {}
    }
    inContext(() => new User(new Api()));
    expect('api' in app.store.state()['user']).toBe(definesFields);
    expect(warn.mock.calls).toEqual(
      definesFields ? [[expect.stringMatching(/"user.api".*except/)]] : [],
    );
  });

  it('says nothing of an excepted parameter, a spy, or an instance that arrives later', async () => {
    class User {
      session: Api | undefined = undefined;
      readonly self = stateful(this, 'user', { except: ['api'] });
      constructor(readonly api: Api) {}
    }
    const user = inContext(() => new User(new Api()));
    user.session = new Api();
    jest.spyOn(user, 'session', 'get');
    await flush();
    expect([warn.mock.calls, app.errors]).toEqual([[], []]);
  });
});
