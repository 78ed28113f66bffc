import { mkdirSync, writeFileSync } from 'node:fs';
import { beforeEach, expect, it } from 'vitest';
import { Session } from '../../src/commands/session.js';
import { COMMAND_TABLE } from '../../src/commands/table.js';
import type { Keymap } from '../../src/editor/keymap.js';
import { InputParser } from '../../src/terminal/input-parser.js';
import { keyBytes } from '../terminal/key-bytes.js';
import { enterWorkspace } from './workspace.js';

const session = new Session(COMMAND_TABLE);

function load(nameOrFile?: string): Keymap {
  session.useKeymap(nameOrFile);
  return session.keymap!;
}

function loadText(content: string | Buffer): Keymap {
  writeFileSync('keys.json', content);
  return load('keys.json');
}

beforeEach(() => void enterWorkspace());

it.each(['default', 'virtuoso'])('%s has only valid lines, on keys that a terminal sends', (name) => {
  const bindings = Object.values(load(name)).flatMap((context) => [...context]);
  expect(bindings.length).toBeGreaterThan(100);
  for (const [key, line] of bindings) {
    expect(() => session.interpreter.check(line, key)).not.toThrow();
    const parser = new InputParser(() => true);
    expect([...parser.push(Buffer.from(keyBytes(key))), ...parser.flush()]).toMatchObject([{ name: key }]);
  }
});

it("lets the user's own file override single keys, however they are spelled", () => {
  mkdirSync('config/reticle', { recursive: true });
  const browse = { 'ctrl-b': 'addbox(8)', 'shift+b': 'zoomall', escape: 'quit()', x: null };
  writeFileSync('config/reticle/keymap.json', JSON.stringify({ browse }));
  const keys = Object.fromEntries(load().browse);
  expect(keys).toMatchObject({ 'Ctrl+B': 'addbox(8)', B: 'zoomall', Esc: 'quit()', b: 'addbox()' });
  expect(keys).not.toHaveProperty('x');
});

it('reads a byte-order mark, UTF-16, Latin-1 and Windows line ends', () => {
  const text = '{\n"extends": "virtuoso",\n"browse": { "µ": "echo(1)" }\n}\n';
  const clean = loadText(text);
  const wide = (): Buffer => Buffer.from(`\ufeff${text}`, 'utf16le');
  expect(clean.browse.get('µ')).toBe('echo(1)');
  for (const saved of [
    `\ufeff${text}`,
    text.replaceAll('\n', '\r\n'),
    wide(),
    wide().swap16(),
    Buffer.from(text, 'latin1'),
  ])
    expect(loadText(saved)).toEqual(clean);
});

it.each([
  ['{"browse": {"b": "adbox()"}}', /key "b" in "browse": .*adbox.*addbox/],
  ['{"browse": {"b": "addbox(1,2)"}}', /key "b" in "browse": no overload fits/],
  ['{"browse": {"b": 7}}', /key "b" in "browse": its value must be a line of TELL/],
  ['{"browse": {"Hyper+b": "undo"}}', /key "Hyper\+b" in "browse": no key has this name/],
  ['{"browse": {"Ctrl+I": "undo"}}', /a terminal sends this as Tab/],
  ['{"browse": {"Ctrl+1": "undo"}}', /a terminal cannot send this key/],
  ['{"browse": {"Shift+Enter": "undo"}}', /a terminal cannot send this key/],
  ['{"browse": {"Shift+1": "undo"}}', /write the character that Shift gives/],
  ['{"browse": {"Ctrl+Z": "undo"}}', /always suspends/],
  ['{"viewport": {}}', /"viewport" is not a context/],
  ['{"extends": "./keys.json"}', /in a circle/],
  ['{"version": 2}', /version 2 is not known/],
  ['{\n"browse": {},\n}', /keys.json:3: not valid JSON/],
])('names the mistake in %s', (text, message) => {
  expect(() => loadText(text)).toThrow(message);
  expect(() => loadText(text)).toThrow('keys.json');
});
