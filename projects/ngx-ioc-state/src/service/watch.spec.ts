import { watch } from 'ngx-ioc-state';
import { debounceTime } from 'rxjs';
import { Box, box, inScope, setUp, thrownBy } from '../../test/kit';

describe('watch', () => {
  let app: ReturnType<typeof setUp>;
  beforeEach(() => (app = setUp()));
  afterEach(() => jest.useRealTimers());

  it('runs now and on each change, with the previous value, until stopped', () => {
    const service = box('a', { n: 0, other: 0 });
    const callback = jest.fn();
    const stop = watch(service, 'n', callback);
    service.edit({ other: 1 });
    service.edit({ n: 1 });
    stop();
    service.edit({ n: 2 });
    expect(callback.mock.calls).toEqual([
      [0, undefined],
      [1, 0],
    ]);
  });

  it('lets a driver pace the changes, but not the first call', () => {
    jest.useFakeTimers();
    const service = box('a', { q: '' });
    const callback = jest.fn();
    watch(service, 'q', callback, { driver: debounceTime(300) });
    for (const burst of [
      ['a', 'ab'],
      ['abc', 'ab'],
    ]) {
      burst.forEach((q) => service.edit({ q }));
      jest.advanceTimersByTime(300);
    }
    expect(callback.mock.calls).toEqual([
      ['', undefined],
      ['ab', ''],
    ]);
  });

  it('ends with its service, dropping what the driver still holds', () => {
    jest.useFakeTimers();
    const { value: service, destroy } = inScope(() => new Box('a', { n: 0 }));
    const callback = jest.fn();
    watch(service, 'n', callback, { driver: debounceTime(300) });
    service.edit({ n: 1 });
    destroy();
    jest.advanceTimersByTime(300);
    expect(callback).toHaveBeenCalledTimes(1);
  });

  it('ends with the component or injector that called it', () => {
    const service = box('a', { n: 0 });
    const callback = jest.fn();
    inScope(() => watch(service, 'n', callback)).destroy();
    service.edit({ n: 1 });
    expect(callback).toHaveBeenCalledTimes(1);
  });

  it('reports an error and goes on', () => {
    const service = box('a', { n: 0 });
    watch(service, 'n', (n) => {
      throw n;
    });
    service.edit({ n: 1 });
    expect(app.errors).toEqual([0, 1]);
  });

  it('says when the object has no state', () => {
    expect(thrownBy(() => watch({ n: 1 }, 'n', jest.fn())).message).toMatch(
      /NO_STATE: watch\(\).*stateful/,
    );
  });
});
