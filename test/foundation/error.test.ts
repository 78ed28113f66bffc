import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { Cancelled, fileError, messageOf, systemCode } from '../../src/foundation/error.js';
import { scratchFolder } from './scratch-folder.js';

test('rewords a failed system call', async () => {
  const error = await readFile(`${scratchFolder()}/none`).catch((caught: unknown) => caught);
  expect(systemCode(error)).toBe('ENOENT');
  expect(messageOf(fileError('a.gds', 'read', error))).toBe('a.gds: cannot read: no such file or directory');
});

test('passes other errors on and calls them internal', () => {
  const error = new TypeError('oops');
  expect(fileError('a.gds', 'read', error)).toBe(error);
  expect([error, 'text', new Cancelled()].map(messageOf)).toEqual([
    'internal error: oops',
    'internal error: text',
    'cancelled',
  ]);
});
