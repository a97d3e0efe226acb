/** The part of the Redux DevTools extension's page API that is used here. */
export interface Extension {
  connect(options: object): Connection;
}

export interface Connection {
  /** Starts a new history, or the given one. Unlike `send`, it cannot split a long message. */
  init(state: unknown, liftedState?: object): void;
  /** Appends an action or, without one, replaces the whole history. */
  send(action: object | null | '', state: unknown): void;
  subscribe(listener: (message: Message) => void): void;
  unsubscribe(): void;
  error(text: string): void;
}

export type Message =
  | { type: 'START' | 'STOP' | 'OPTIONS' }
  | { type: 'ACTION'; payload: string }
  | { type: 'DISPATCH'; payload: Command };

export type Command =
  | { type: 'RESET' | 'COMMIT' | 'ROLLBACK' | 'SWEEP' }
  | { type: 'JUMP_TO_STATE'; index: number }
  | { type: 'JUMP_TO_ACTION'; actionId: number }
  | { type: 'TOGGLE_ACTION'; id: number }
  | { type: 'IMPORT_STATE'; nextLiftedState: unknown }
  | { type: 'PAUSE_RECORDING'; status: boolean };

export const CONNECT_OPTIONS = {
  // The monitor numbers the actions that reach it, so any that the user's own filter dropped would
  // put its ids out of step with ours. A filter given here replaces that one, and drops none.
  actionsDenylist: ['(?!)'],
  features: {
    pause: true,
    export: true,
    import: 'custom',
    jump: true,
    skip: true,
    dispatch: true,
  },
};
