import { truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readTextFile } from '../../src/foundation/text-file.js';
import { scratchFile, scratchFolder } from './scratch-folder.js';

const TEXT = 'width 1 µm\n“€”\n';
const utf16 = (text: string): Buffer => Buffer.from(text, 'utf16le');
const read = (content: string | Buffer): string => readTextFile(scratchFile('a.txt', content));

test.each([
  ['UTF-8', TEXT],
  ['UTF-8 with a mark', `\ufeff${TEXT}`],
  ['UTF-16 LE', utf16(TEXT)],
  ['UTF-16 LE with a mark', utf16(`\ufeff${TEXT}`)],
  ['UTF-16 BE', utf16(TEXT).swap16()],
  ['UTF-16 BE with a mark', utf16(`\ufeff${TEXT}`).swap16()],
  ['Windows-1252', Buffer.from('width 1 \xb5m\n\x93\x80\x94\n', 'latin1')],
  ['CRLF', TEXT.replaceAll('\n', '\r\n')],
  ['CR', TEXT.replaceAll('\n', '\r')],
  ['gzipped UTF-16', gzipSync(utf16(TEXT))],
])('reads %s', (_, content) => expect(read(content)).toBe(TEXT));

test('reads an empty file', () => expect(read('')).toBe(''));

test('says why a file cannot be read', () => {
  expect(() => read(Buffer.from('000600020258001c01020000', 'hex'))).toThrow('a.txt: not a text file');
  expect(() => read(gzipSync(TEXT).subarray(0, 15))).toThrow('damaged or cut off');
  expect(() => readTextFile(scratchFolder())).toThrow('it is a folder');
  expect(() => readTextFile(`${scratchFolder()}/none`)).toThrow('none: cannot read: no such file');
  const huge = scratchFile('huge', '');
  truncateSync(huge, 2 ** 30);
  expect(() => readTextFile(huge)).toThrow('too large');
});
