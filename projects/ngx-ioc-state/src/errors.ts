declare const ngDevMode: unknown;

/** What went wrong and how to fix it, by code. Production builds drop this table. */
const ADVICE = {
  NO_INJECTOR:
    'It needs an injection context. Get services with inject() instead of `new`, call features in a field initialiser, or pass them an `injector`.',
  DUPLICATE_NAME:
    'A live service already has this name. Rename one, provide the service only once, or pass { scoped: true } to give each instance its own state.',
  BAD_STATE: 'A state is a plain object under a non-empty name. Wrap other values: { value }.',
  NO_STATE:
    'It has no state. Extend IocService, or call stateful(this, name) first: in the constructor, or as a field above the features that use it.',
  ASYNC_MUTATION:
    'A mutation or transaction must be synchronous. Do the async work in action(), and call a mutation with its result.',
  DRAFT_OUTSIDE_MUTATION:
    'The draft exists only while a mutation runs. Mark the method @Mutation(), call mutate(), or read state() instead.',
  FROZEN_WRITE:
    'State cannot be changed in place. Assign a new value, or make the change in a method marked @Mutation(). There, only what is read from the draft is writable: not state(), or a row from get().',
  MUTATION_LOOP:
    'These mutations keep setting each other off, so the loop was stopped. Give one of their reactions or listeners a condition that ends it.',
  BAD_DECORATOR: 'The decorator goes on an instance method, and its types are non-empty strings.',
  BAD_OPTION: 'Correct this argument or option.',
  ACTION_CANCELLED: 'The action was cancelled before it could succeed.',
  OPTIMISTIC_IN_MUTATION:
    'A change made inside a mutation or receive() cannot be rolled back on its own. Call the action after the mutation, or from an @OnMutation reaction.',
  RECEIVE_IN_MUTATION:
    'What is received is a commit of its own. Call receive() outside any mutation or optimistic change, and call the mutations inside it.',
  REPLAY_FAILED:
    'This mutation threw when it was replayed on a corrected state, so it was skipped; `cause` has its error. Let it check for a row that is missing, or is back.',
  ALREADY_STATEFUL:
    'This object already has a state. Call stateful() once, in the most derived class, and not on an IocService.',
  UNKNOWN_MEMBER:
    'There is no such member. Check the spelling, and declare fields above the stateful() call, with an initial value. onMutation() takes a mutation method, or an action that is declared above it.',
  NOT_AN_ARRAY: 'A collection needs an array under its key. Use [] for no rows.',
  MISSING_ID: 'Each row needs a string or number as its id. Add one, or pass the `id` option.',
  DUPLICATE_ID: 'Another row has this id. Use upsert() to merge into it, or pick a new id.',
  BAD_ANSWER:
    'A query needs a value, with rows where `into` says. Answer null for nothing, or correct the body or `into`.',
  ROW_IN_UPDATE:
    "A query's update() changes which rows an entry holds, not the rows. Edit a row with that collection's update().",
  STORAGE_FAILED: 'The app runs on in memory, and the next change tries again.',
  UNREADABLE_DATA:
    'This is not data in a format that can be read, or it needs a codec that is missing or throws.',
  INVALID_DATA: 'The data did not pass validation. Correct the data, or `validate`.',
  MIGRATION_FAILED: 'Each version needs a migration that leads to it and does not throw.',
  NEWER_DATA: 'A newer release wrote this data, so it is left alone. Reload to get that release.',
  UNSTORABLE_VALUE:
    'This value would not come back as itself. Store plain data, give its class a codec, or leave its key out of `keys`.',
  LIMIT_EXCEEDED: 'Stored data may be up to 64 MB and 1,000 levels deep.',
  TOOL_FAILED: 'A debugging tool could not do what was asked. The app is unaffected.',
};

/**
 * The stable codes of {@link IocStateError}.
 *
 * @example
 * const code: IocStateErrorCode = 'DUPLICATE_NAME';
 */
export type IocStateErrorCode = keyof typeof ADVICE;

/**
 * The error that the library throws or reports. Its message names the culprit and, in
 * development, the fix.
 *
 * @example
 * if (error instanceof IocStateError && error.code === 'DUPLICATE_ID') showConflict();
 */
export class IocStateError extends Error {
  override readonly name = 'IocStateError';

  constructor(
    readonly code: IocStateErrorCode,
    culprit: string,
    options?: { cause?: unknown },
  ) {
    super(
      `${code}: ${culprit}.${typeof ngDevMode === 'undefined' || ngDevMode ? ` ${ADVICE[code]}` : ''}`,
      options,
    );
  }
}
