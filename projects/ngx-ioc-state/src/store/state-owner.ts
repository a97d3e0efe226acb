/** Exists for the compiler alone, which reads a service's state type from this property. */
export declare const STATE_TYPE: unique symbol;

export interface DeclaresState<S> {
  readonly [STATE_TYPE]: S;
}

/**
 * Anything that has the state `S`: an `IocService`, a `StateRef`, or a plain class whose fields
 * are the state. Features take one as their first argument.
 *
 * @example
 * function logChanges<S extends object>(service: StateOwner<S>) {
 *   return stateOf(service).listen().subscribe(console.log);
 * }
 */
export type StateOwner<S extends object> =
  | DeclaresState<S>
  | S
  // The two above infer S; this one accepts the service before its members are compared with S.
  // One of them may be the field that is being declared, whose type would then depend on itself.
  | object;
