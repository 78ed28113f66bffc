import type * as v8 from 'node:v8';
import { expect, it, vi } from 'vitest';
import { testHost } from './host.js';

vi.mock('node:v8', async (original) => {
  const real = await original<typeof v8>();
  const size = (real.getHeapStatistics().used_heap_size + 50e6) / 0.6;
  return { ...real, getHeapStatistics: () => ({ ...real.getHeapStatistics(), heap_size_limit: size }) };
});

it('stops a script that fills the heap with lists, and runs the next', () => {
  const { line } = testHost();
  const hoard =
    'int list l = {1}; while (length(l) < 50000) l[:+] = l; int list list all; while (true) { l[0]++; all[:+] = l; }';
  expect(() => line(`{ ${hoard} }`)).toThrow(/^line:1:\d+: out of memory \(the limit is \d+ MiB\)$/);
  expect(line('int n; while (n < 50000) n++; n')).toBe('50000');
});
