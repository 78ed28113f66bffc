import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { ReticleError } from '../foundation/error.js';
import { LIMITS } from './limits.js';
import { located, type Place } from './source.js';

/** Room above the limit, so that a script just under it does not collect garbage at every check. */
const GARBAGE_SHARE = 0.1;

/** V8 counts garbage as used, and what a stopped script left must not fail the next one. */
function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc()');
}

/** Catches growth that no single list or string shows, while there is still room to report it. */
export function checkMemory(): void {
  const { used_heap_size: used, heap_size_limit: size } = getHeapStatistics();
  if (used < size * (LIMITS.heapShare + GARBAGE_SHARE)) return;
  collectGarbage();
  const limit = size * LIMITS.heapShare;
  if (getHeapStatistics().used_heap_size > limit)
    throw new ReticleError(`out of memory (the limit is ${Math.round(limit / 2 ** 20)} MiB)`);
}

const STEPS_PER_MEMORY_CHECK = 4096;
let steps = 0;

/** For each small step of reading and compiling a script. */
export function watchMemory(place: Place): void {
  if (++steps % STEPS_PER_MEMORY_CHECK !== 0) return;
  try {
    checkMemory();
  } catch (error) {
    throw located(place, error);
  }
}
