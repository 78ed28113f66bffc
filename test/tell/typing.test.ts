import fc from 'fast-check';
import { expect, it } from 'vitest';
import { printable } from '../../src/foundation/file-string.js';
import { callAt } from '../../src/tell/call-at.js';
import { quote } from '../../src/tell/quote.js';
import { testHost } from './host.js';

it.each([
  ['addb', undefined, 0, 'addb', false, 0],
  ['addbox({1,2}, {3,', 'addbox', 1, '', false, 17],
  ['f(g(1,2), (wi', 'f', 1, 'wi', false, 11],
  ['f("a,(", "b\\"c', 'f', 1, 'b"c', true, 9],
  ['f(1); if (a ', undefined, 0, '', false, 12],
  ['#include "li', '#include', 0, 'li', true, 9],
  [')) @', undefined, 0, '', false, 4],
])('finds what is being typed in %s', (line, name, argument, partial, inString, start) => {
  expect(callAt(`${line}x")`, line.length)).toEqual({ name, argument, partial, inString, start });
});

it('quotes any string so that it is safe and reads back', () => {
  const { line } = testHost();
  const unit = fc.oneof(
    fc.constantFrom(...'"\\\n\r\0xu{}41\ufeff😀', '\udc80', '\ud800'),
    fc.nat(0xffff).map((code) => String.fromCharCode(code)),
  );
  const property = fc.property(fc.string({ unit }), (text) => {
    expect(printable(quote(text))).toBe(quote(text));
    expect(line(quote(text))).toBe(text);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
