import { expect, it } from 'vitest';
import { InputParser } from '../../src/terminal/input-parser.js';
import { keyBytes } from '../terminal/key-bytes.js';

function names(reads: Buffer[]): string {
  const parser = new InputParser((name) => ['Alt+h', 'Alt+Left'].includes(name));
  const events = [...reads.flatMap((bytes) => [...parser.push(bytes)]), ...parser.flush()];
  return events.map((event) => (event.type === 'key' ? event.name : `<${event.body}>`)).join(' ');
}

it.each([
  ['aA é漢😀', 'a A Space é 漢 😀'],
  ['\r\n\n\r\r\t\x7f\b\x12', 'Enter Enter Enter Enter Tab Backspace Backspace Ctrl+R'],
  ['\x1b[A\x1bOB\x1b[1;2C\x1b[1;3D\x1b[Z', 'Up Down Shift+Right Alt+Left Shift+Tab'],
  ['\x1b[3~\x1b[5~\x1b[1~\x1bOP\x1b[[A\x1b[24~', 'Delete PageUp Home F1 F1 F12'],
  ['\x1b:q\x1bh\x1bx\x1b\x1b', 'Esc : q Alt+h Esc x Esc Esc'],
  ['\x1b\x1b[D\x1b\x1b[A', 'Alt+Left Esc Up'],
  ['\x1bOx\x1b]a\x1b_b\x1b[', 'Esc O x Esc ] a Esc _ b Esc ['],
  ['a\x1b]11;rgb:0/0/0\x1b\\b\x1b]11;rgb:f/f/f\x07', 'a <]11;rgb:0/0/0> b <]11;rgb:f/f/f>'],
  ['\x1b\x1b[0n\x1b_Gi=31;OK\x1b\\\x1b[2;4R\x1b[?62;4', 'Esc <[0n> <_Gi=31;OK> <[2;4R> <[?62;4>'],
])('reads %j whole or byte by byte', (text, expected) => {
  const bytes = Buffer.from(text);
  expect(names([bytes])).toBe(expected);
  expect(names([...bytes].map((byte) => Buffer.of(byte)))).toBe(expected);
});

it('gives text for printable keys only', () => {
  const events = [...new InputParser(() => true).push(Buffer.from('+ \r\x1bh'))];
  expect(events.map((event) => event.type === 'key' && event.text)).toEqual(['+', ' ', undefined, undefined]);
});

it('reads back the bytes of every kind of key', () => {
  const all =
    'a A + 漢 Space Enter Esc Tab Shift+Tab Backspace Delete Up Shift+Up Alt+h Alt+Left Ctrl+R Ctrl+Space PageUp Ctrl+Home F1 F5';
  for (const name of all.split(' ')) expect(names([Buffer.from(keyBytes(name))])).toBe(name);
});
