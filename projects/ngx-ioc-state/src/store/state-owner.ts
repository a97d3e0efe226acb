/** Exists for the compiler alone, which reads a service's state type from this property. */
export declare const STATE_TYPE: unique symbol;

/**
 * Anything that has the state `S`: an `IocService`, a `StateRef`, or a plain class whose fields
 * are the state. Features take one as their first argument.
 *
 * @example
 * function logChanges<S extends object>(service: StateOwner<S>) {
 *   return stateOf(service).listen().subscribe(console.log);
 * }
 */
export type StateOwner<S extends object> = { readonly [STATE_TYPE]: S } | S;
