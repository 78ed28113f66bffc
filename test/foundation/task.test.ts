import { expect, onTestFinished, test, vi } from 'vitest';
import { Cancelled } from '../../src/foundation/error.js';
import { finish, isTask, runTask, type Task, wait } from '../../src/foundation/task.js';

function* halfway(): Task<number> {
  yield { label: 'work', fraction: 0.5 };
  return 7;
}

test('tells tasks from other iterators', () => {
  expect([halfway(), [].values(), null].map(isTask)).toEqual([true, false, false]);
});

test('finishes at once, unless the task waits', () => {
  expect(finish(halfway())).toBe(7);
  expect(() => finish(wait(Promise.resolve()))).toThrow('runTask');
});

test('hands the outcome of a promise to the task', async () => {
  expect(await runTask(wait(Promise.resolve(3)))).toBe(3);
  await expect(runTask(wait(Promise.reject(new Error('no'))))).rejects.toThrow('no');
});

test('reports progress when a slice ends', async () => {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 1000));
  onTestFinished(() => clock.mockRestore());
  const onProgress = vi.fn();
  expect(await runTask(halfway(), { onProgress })).toBe(7);
  expect(onProgress.mock.calls).toEqual([[{ label: 'work', fraction: 0.5 }]]);
});

test('a cancelled task cleans up', async () => {
  const cleanUp = vi.fn();
  function* endless(): Task<void> {
    try {
      for (;;) yield;
    } finally {
      cleanUp();
    }
  }
  const controller = new AbortController();
  const running = runTask(endless(), { signal: controller.signal });
  controller.abort();
  await expect(running).rejects.toThrow(Cancelled);
  expect(cleanUp).toHaveBeenCalledOnce();
});
