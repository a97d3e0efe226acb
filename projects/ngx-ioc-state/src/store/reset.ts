/** One occasion on which a user's data must go: a sign-out, or a state's change of storage key. */
export interface Reset {
  /** The name of the one state whose user has changed. At a sign-out there is none. */
  readonly only?: string;
  /** The state names and storage keys that stay. */
  readonly keep: readonly string[];
  /** Whether it happened in another tab, which has removed what is shared. */
  readonly remote?: boolean;
  /** Whether a state's data must go. With none, that of something which has no state. */
  covers(state?: {
    readonly name: string;
    readonly baseName: string;
    readonly owner: object;
  }): boolean;
}

/** How a feature cleans up after itself. Both run outside any commit. */
export interface ResetHooks {
  /** The states still hold the user's data. Stop whatever is under way. */
  resetting?(reset: Reset): void;
  /** The states are at their defaults. Forget the rest. */
  reset?(reset: Reset): void;
}
