import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeFileString, encodeFileString, printable, printableLines } from '../../src/foundation/file-string.js';

test('any bytes are written back as they were read', () => {
  const bytes = fc.oneof(
    fc.uint8Array(),
    fc.string({ unit: 'binary' }).map((text) => Buffer.from(text)),
  );
  fc.assert(
    fc.property(bytes, (array) => {
      expect(encodeFileString(decodeFileString(Buffer.from(array)))).toEqual(Buffer.from(array));
    }),
    { seed: 1 },
  );
});

test('shows UTF-8 and Latin-1 alike', () => {
  expect(printable(decodeFileString(Buffer.from('(µm)'), 1, 4))).toBe('µm');
  expect(printable(decodeFileString(Buffer.from('µm', 'latin1')))).toBe('µm');
});

test('spells out control and invisible characters', () => {
  expect(printable('\x1b[2J\u202e\n')).toBe('\\x1b[2J\\u{202e}\\x0a');
  expect(printable(decodeFileString(Buffer.from([0x9b])))).toBe('\\x9b');
  expect(printableLines('a\n\x07')).toBe('a\n\\x07');
});
