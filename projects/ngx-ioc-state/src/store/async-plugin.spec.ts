import { provideIocState } from 'ngx-ioc-state';
import { box, flush, setUp } from '../../test/kit';

it.each(['init', 'onRegister', 'beforeValueChange', 'afterValueChange'])(
  'reports a rejection of an async %s to ErrorHandler, once',
  async (hook) => {
    const error = new Error('offline');
    const { errors } = setUp(
      provideIocState({ plugins: [{ [hook]: () => Promise.reject(error) }] }),
    );
    const service = box('a', { n: 0 });
    service.edit({ n: 1 });
    await flush();
    expect([errors, service.state().n]).toEqual([[error], 1]);
  },
);
