import { flush } from './kit';

/** Jest's own asynchronous clock waits for a real timer at each step, which is too slow here. */
export async function pass(ms = 1000) {
  let over = false;
  setTimeout(() => (over = true), ms);
  for (await flush(); !over; await flush()) jest.advanceTimersToNextTimer();
}

export function useFakeClock() {
  beforeEach(() => jest.useFakeTimers({ doNotFake: ['queueMicrotask'] }));
  afterEach(() => {
    jest.restoreAllMocks();
    jest.useRealTimers();
  });
}
