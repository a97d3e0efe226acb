import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

setFlagsFromString('--expose-gc');
const gc: () => void = runInNewContext('gc');

/** How many of the objects are still alive after a full collection. */
export async function countSurvivors(refs: WeakRef<object>[]) {
  for (let round = 0; round < 3; round++) {
    // A WeakRef keeps its target alive until the task that made or read it has ended.
    await new Promise((resolve) => setTimeout(resolve));
    gc();
  }
  return refs.filter((ref) => ref.deref()).length;
}
