import { Engine } from '../store/engine';
import { Reset } from '../store/reset';

interface Resettable {
  /** `again` says that the states are at their defaults by now. */
  onReset(reset: Reset, again: boolean): void;
}

/** An application's actions that may hold something of its user. One hook serves them all. */
export function runners(engine: Engine): Set<Resettable> {
  const all = new Set<Resettable>();
  const tell = (reset: Reset, again: boolean): void => {
    for (const runner of [...all]) runner.onReset(reset, again);
  };
  // Twice, since a reaction to a cancellation may have made another call.
  engine.hook({ resetting: (reset) => tell(reset, false), reset: (reset) => tell(reset, true) });
  return all;
}
