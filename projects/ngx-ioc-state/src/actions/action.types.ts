// Checked by the compiler. Nothing here runs.
import { Signal } from '@angular/core';
import { expectTypeOf } from 'expect-type';
import { Action, action, ActionResult, ActionRun } from 'ngx-ioc-state';
import { of } from 'rxjs';

const save = action({}, 'save', (_run, id: string, n: number) => of(id + n), {
  mapError: (error) => ({ text: String(error) }),
  key: (id) => id,
  optimistic: (id, n) =>
    void expectTypeOf([id, n] as const).toEqualTypeOf<readonly [string, number]>(),
  onError: (error) => expectTypeOf(error).toEqualTypeOf<{ text: string }>(),
  onSettled: (result, args) => {
    expectTypeOf(result).toEqualTypeOf<ActionResult<string, { text: string }>>();
    expectTypeOf(args).toEqualTypeOf<[id: string, n: number]>();
  },
});
expectTypeOf(save('a', 1)).toEqualTypeOf<Promise<ActionResult<string, { text: string }>>>();
expectTypeOf(save.error).toEqualTypeOf<Signal<{ text: string } | undefined>>();
expectTypeOf(save.for('a').value()).toEqualTypeOf<string | undefined>();

const last = action({}, 'last', (run) => run.call(save('a', 1)), {
  onError: (error) => expectTypeOf(error).toEqualTypeOf<number>(),
  mapError: (error: unknown) => Number(error),
});
expectTypeOf(last.value()).toEqualTypeOf<string | undefined>();

// What was released still fits: a body that asks for less, and a mock with no new member.
export const released: Action<[], number> = action({}, 'old', (_run: ActionRun) => of(1));
export const mock: ActionRun = {
  abortSignal: new AbortController().signal,
  call: () => Promise.reject(),
  optimistic: (change) => change(),
};
expectTypeOf(action({}, 'plain', () => of(1)).error()).toEqualTypeOf<unknown>();
