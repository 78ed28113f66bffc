import fc from 'fast-check';
import { expect, it } from 'vitest';
import { sortedByName } from '../../src/editor/panels/natural-order.js';

const sorted = (names: string[]) => sortedByName(names.map((name) => ({ name }))).map(({ name }) => name);

it('orders numbers by value and the rest by character, however the names come', () => {
  const names = ['', '9', '10', 'C3', 'c', 'c$1', 'c1', 'c2', 'c2', 'c2_9', 'c2_10', 'c09', 'c10', 'c10a', 'c_', '漢'];
  const shuffled = fc.shuffledSubarray(names, { minLength: names.length });
  fc.assert(
    fc.property(shuffled, (given) => void expect(sorted(given)).toEqual(names)),
    { seed: 1 },
  );
  expect(sorted([])).toEqual([]);
});

it('orders long numbers', () => {
  const names = ['1', '2', '3'].map((last) => `x${'9'.repeat(30)}${last}`);
  const all = ['x2000000', 'x12345678', ...names];
  expect(sorted(all.toReversed())).toEqual(all);
});
