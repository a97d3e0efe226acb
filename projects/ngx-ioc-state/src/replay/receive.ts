import { requireState } from '../store/named-state';
import { Journal } from './journal';

/**
 * Commits the mutations in `change` as the server's word, outside an action: pending optimistic
 * changes stay on top, and so does this when an older read answers. `change` may run again.
 *
 * @example
 * socket.subscribe((todo) => receive(this, () => this.list.upsert(todo)));
 */
export function receive(service: object, change: () => void): void {
  const { injector, destroyed, name } = requireState(service, 'receive()');
  if (!destroyed) injector.get(Journal).receive(change, `receive() on "${name}"`);
}
