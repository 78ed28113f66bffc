import { Cancelled } from './error.js';

export interface Progress {
  readonly label: string;
  /** From 0 to 1, where it is known. */
  readonly fraction?: number;
}

/**
 * Long work that can be paused and stopped. It yields every few milliseconds (nothing, or its progress),
 * calls other tasks with `yield*`, and waits for a promise with `yield* wait(promise)`.
 */
export type Task<T> = Generator<Progress | Promise<unknown> | undefined, T, unknown>;

export interface TaskOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** How long a task may hold the thread before keys get their turn. */
const SLICE_MS = 15;

export function* wait<T>(promise: Promise<T>): Task<T> {
  return (yield promise) as T;
}

export function isTask(value: unknown): value is Task<unknown> {
  return (
    typeof value === 'object' &&
    value !== null &&
    Symbol.toStringTag in value &&
    value[Symbol.toStringTag] === 'Generator'
  );
}

/** Runs a task to its end at once. For tasks that never wait for a promise. */
export function finish<T>(task: Task<T>): T {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
    if (step.value instanceof Promise) throw new Error('a task that waits must be run with runTask');
  }
}

/** Runs a task in slices; the first starts at once. Aborting throws Cancelled into it, so that it cleans up. */
export async function runTask<T>(task: Task<T>, { signal, onProgress }: TaskOptions = {}): Promise<T> {
  let sliceEnd = performance.now() + SLICE_MS;
  let progress: Progress | undefined;
  let step = task.next();
  while (!step.done) {
    let result: unknown;
    try {
      if (step.value instanceof Promise) result = await step.value;
      else progress = step.value ?? progress;
      if (performance.now() > sliceEnd) {
        if (progress) onProgress?.(progress);
        await new Promise((resolve) => setImmediate(resolve));
        sliceEnd = performance.now() + SLICE_MS;
      }
      if (signal?.aborted) throw new Cancelled();
    } catch (error) {
      step = task.throw(error);
      continue;
    }
    step = task.next(result);
  }
  return step.value;
}
