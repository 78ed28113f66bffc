import { expect, it } from 'vitest';
import { lineError } from '../../src/formats/line-error.js';

it('names the line, and keeps the cause short and printable', () => {
  expect(lineError('a.lyp', 3, `\x1b${'x'.repeat(500)}`).message).toBe(`a.lyp:3: \\x1b${'x'.repeat(199)}...`);
});
