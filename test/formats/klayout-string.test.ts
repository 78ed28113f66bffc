import { expect, it } from 'vitest';
import { leadingQuoted } from '../../src/formats/klayout-string.js';

it.each([
  ["'a b' rest", { value: 'a b', rest: ' rest' }],
  [String.raw`"\"\n\302\265"`, { value: '"\nµ', rest: '' }],
  [String.raw`'open\'`, undefined],
  ['bare', undefined],
])('reads the quoted start of %s', (text, expected) => {
  expect(leadingQuoted(text)).toEqual(expected);
});
