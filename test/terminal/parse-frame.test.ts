import { expect, it } from 'vitest';
import { parseFrame } from '../../src/terminal/parse-frame.js';
import { Emulator } from './emulator.js';

it('reads styles and wide characters as a terminal does', async () => {
  const line = 'a\x1b[1;31mb\x1b[22;104mc\x1b[38;5;200;48;2;1;2;3m漢\x1b[39;49;2;7m─\x1b[27;4;92me\x1b[mf';
  const emulator = new Emulator(10, 1);
  await emulator.write(line);
  expect(parseFrame(line, 10, 1)).toEqual(emulator.grid());
});

it.each([
  ['e\u0301x\u0301|', 'éx|  '],
  ['👩‍👩‍👧|', '👩|  '],
  ['❤\ufe0f|', '❤ |  '],
  ['\u200b\u0301a\x07\x7f\x9b\r|', 'a|   '],
  ['\x1b[2J\x1b]0;title\x07\x1bca\x1b', 'a    '],
  ['abcd漢e', 'abcd '],
  ['abcdefg\nmore', 'abcde'],
])('keeps the columns of %j', (text, line) => {
  expect(parseFrame(text, 5, 1).lines()).toEqual([line]);
});
