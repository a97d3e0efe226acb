import { ɵState, ɵWrite } from 'ngx-ioc-state';

/** A mutation that the bus does not hear of, nor of the collections' writes in it. */
export function quietly(
  state: ɵState,
  type: string,
  apply: () => void,
  origin?: ɵWrite['origin'],
): void {
  const mutation = { type, payload: undefined };
  state.committer.mutate({ state, mutation, apply, origin, silent: true });
}

/** A removal from the cache, which is no undo step. It is announced unless it joins a commit. */
export function evict(state: ɵState, type: string, apply: () => void): void {
  const { committer } = state;
  const mutation = { type: `${type} evict`, payload: undefined };
  committer.mutate({ state, mutation, apply, origin: 'receive', silent: !!committer.commit });
}
