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
