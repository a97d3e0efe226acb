import { inject, Injectable } from '@angular/core';
import { IMutation, IocService, IocStore, Mutation } from 'ngx-ioc-state';

export interface Failure {
  id: string;
  text: string;
  reason: string;
  /** The call that failed, as plain data: an action's own `retry()` knows only its last call. */
  call: IMutation<unknown>;
}

/** Changes that the server refused, each waiting to be tried again or dismissed. */
@Injectable({ providedIn: 'root' })
export class Failures extends IocService<{ list: Failure[] }> {
  private readonly store = inject(IocStore);

  readonly list$ = this.listen('list');

  constructor() {
    super('failures', { list: [] });
  }

  @Mutation() report(failure: Failure): void {
    this.draft.list.push(failure);
  }

  @Mutation() dismiss(id: string): void {
    this.draft.list = this.draft.list.filter((failure) => failure.id !== id);
  }

  retry({ id, call }: Failure): void {
    this.dismiss(id);
    this.store.dispatch(call);
  }
}
