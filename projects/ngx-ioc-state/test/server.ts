import { action, IocService, Mutation, ReceivingRun } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { deferred, flush, inContext } from './kit';

export interface Todo {
  id: number;
  done?: boolean;
  title?: string;
  likes?: number;
  author?: string;
}

export class Todos extends IocService<{ rows: Todo[]; busy: boolean }> {
  readonly list = collection(this, 'rows');

  constructor(rows: Todo[] = []) {
    super('todos', { rows, busy: false });
  }

  @Mutation() edit(change: (draft: { rows: Todo[]; busy: boolean }) => unknown) {
    change(this.draft);
  }
}

/** Starts a run that the test drives: it can hope, receive and end at any moment. */
export function startRun(hope?: () => void) {
  const response = deferred();
  let run!: ReceivingRun;
  const work = inContext(() =>
    action({}, 'work', (given) => (run = given).call(response.promise), { optimistic: hope }),
  );
  void work();
  return {
    receive: (change: () => void) => run.receive(change),
    succeed: () => (response.resolve(), flush()),
    fail: () => (response.reject('offline'), flush()),
    cancel: () => work.cancel(),
  };
}
