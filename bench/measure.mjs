// Times one workload for one library, in a process of its own, and prints the result as JSON.
import * as library from 'library-under-test';
import { WORKLOADS } from './workloads.mjs';

const SAMPLE_MS = 40;
const WARM_UP_MS = 400;
const SAMPLES = 15;
const [name, size, heapSteps] = process.argv.slice(2);

function heap() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

let heard = 0;
let steps = 0;
const heapBefore = heap();
const step = await WORKLOADS[name](library, Number(size), () => void heard++);
heard = 0;

/** Gives the time per step, in microseconds. */
function run(count) {
  const usage = process.cpuUsage();
  const start = performance.now();
  for (let i = 0; i < count; i++) step(++steps);
  const elapsed = (performance.now() - start) * 1000;
  const { user, system } = process.cpuUsage(usage);
  // On a busy machine, the clock also counts the wait for a core.
  const time = Math.min(elapsed, user + system || elapsed) / count;
  if (heard !== steps) throw new Error(`${steps} updates were made, but ${heard} were delivered`);
  return time;
}

function measureTime() {
  let count = 1;
  for (const start = performance.now(); performance.now() - start < WARM_UP_MS;) {
    count = Math.min(count * 4, Math.ceil((SAMPLE_MS * 1000) / run(count)));
  }
  const times = Array.from({ length: SAMPLES }, () => run(count)).sort((a, b) => a - b);
  return { microseconds: times[SAMPLES >> 1], bytes: heap() - heapBefore };
}

function measureHeapGrowth(count) {
  run(10_000);
  const start = heap();
  run(count);
  return { bytes: heap() - start };
}

const result = !step ? null : heapSteps ? measureHeapGrowth(Number(heapSteps)) : measureTime();
// Still in use, so that what the store retains was not collected before it was weighed.
step?.(++steps);
console.log(JSON.stringify(result));
process.exit();
