// Keymap files: per context, a key's name and the TELL line that it runs.
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { ReticleError } from '../foundation/error.js';
import { packagePath } from '../foundation/package-path.js';
import { readTextFile } from '../foundation/text-file.js';
import { userFolder } from '../foundation/user-folders.js';

export const KEY_CONTEXTS = {
  canvas: 'Moving about',
  browse: 'Viewport',
  point: 'Entering points',
  place: 'Placing a text, cell or shape',
  list: 'Any panel',
  cells: 'Cell tree',
  layers: 'Layer table',
  results: 'Results',
  global: 'Everywhere',
} as const;

export type KeyContext = keyof typeof KEY_CONTEXTS;
export type Keymap = Record<KeyContext, Map<string, string>>;

const KEYMAP_VERSION = 1;
const CONTEXT_NAMES = Object.keys(KEY_CONTEXTS) as KeyContext[];
const NAMED_KEYS = [
  'Space',
  'Enter',
  'Esc',
  'Tab',
  'Backspace',
  'Delete',
  'Insert',
  'Up',
  'Down',
  'Left',
  'Right',
  'Home',
  'End',
  'PageUp',
  'PageDown',
  ...Array.from({ length: 12 }, (_, at) => `F${at + 1}`),
];
const SAME_BYTES: Partial<Record<string, string>> = {
  'Ctrl+H': 'Backspace',
  'Ctrl+I': 'Tab',
  'Ctrl+J': 'Enter',
  'Ctrl+M': 'Enter',
  'Ctrl+[': 'Esc',
};

const UNSENT = /^Ctrl\+(Alt\+)?([^@-_]|Enter|Tab|Esc|Backspace)$|Shift\+(Enter|Space|Esc|Backspace)$/u;

/** The name that the terminal layer gives the key, from any reasonable spelling. */
function canonicalKey(written: string): string {
  const [, prefix, rest] = /^((?:(?:ctrl|alt|shift)[+-])*)(.*)$/is.exec(written) ?? ['', '', written];
  const held = (modifier: string): boolean => prefix.toLowerCase().includes(modifier);
  const isCharacter = [...rest].length === 1 && rest !== ' ';
  const spelled = { escape: 'esc', return: 'enter', ' ': 'space' }[rest.toLowerCase()] ?? rest.toLowerCase();
  const base = isCharacter
    ? held('ctrl') || held('shift')
      ? rest.toUpperCase()
      : rest
    : NAMED_KEYS.find((name) => name.toLowerCase() === spelled);
  if (base === undefined)
    throw new ReticleError(
      `no key has this name; use one character or ${NAMED_KEYS.slice(0, 16).join(', ')} ..., after Ctrl+, Alt+ or Shift+`,
    );
  const name = `${held('ctrl') ? 'Ctrl+' : ''}${held('alt') ? 'Alt+' : ''}${held('shift') && !isCharacter ? 'Shift+' : ''}${base}`;
  if (SAME_BYTES[name]) throw new ReticleError(`a terminal sends this as ${SAME_BYTES[name]}`);
  if (name === 'Ctrl+Z') throw new ReticleError('this key always suspends');
  if (isCharacter && held('shift') && base === base.toLowerCase())
    throw new ReticleError('write the character that Shift gives instead');
  if (UNSENT.test(name)) throw new ReticleError('a terminal cannot send this key');
  return name;
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function readJson(path: string): unknown {
  const text = readTextFile(path);
  try {
    return JSON.parse(text);
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    const position = /at position (\d+)/.exec(message)?.[1];
    const line = position === undefined ? '' : `:${text.slice(0, Number(position)).split('\n').length}`;
    throw new ReticleError(
      `${path}${line}: not valid JSON: ${message.replace(/ in JSON at position.*/s, '').replace(/\s+/g, ' ')}`,
    );
  }
}

function locate(nameOrFile: string, folder: string): string {
  if (!/^[\w-]+$/.test(nameOrFile)) return resolve(folder, nameOrFile);
  const path = [packagePath('keymaps'), join(userFolder('settings'), 'keymaps')]
    .map((place) => join(place, `${nameOrFile}.json`))
    .find(existsSync);
  if (!path) throw new ReticleError(`there is no keymap "${nameOrFile}"; use default, virtuoso or the path of a file`);
  return path;
}

function readKeymap(path: string, checkLine: (line: string) => void, within: readonly string[]): Keymap {
  if (within.includes(path)) throw new ReticleError(`${path}: keymaps extend each other in a circle`);
  const file = readJson(path);
  if (!isObject(file)) throw new ReticleError(`${path}: a keymap is a JSON object of contexts`);
  const { version = KEYMAP_VERSION, extends: base = 'default', description, ...contexts } = file;
  if (version !== KEYMAP_VERSION)
    throw new ReticleError(
      `${path}: keymap version ${JSON.stringify(version)} is not known; this Reticle reads version ${KEYMAP_VERSION}`,
    );
  if (base !== null && typeof base !== 'string')
    throw new ReticleError(`${path}: "extends" must name a keymap, or be null`);
  if (description !== undefined && typeof description !== 'string')
    throw new ReticleError(`${path}: "description" must be a string`);
  const keymap =
    base === null
      ? (Object.fromEntries(CONTEXT_NAMES.map((name) => [name, new Map()])) as Keymap)
      : readKeymap(locate(base, dirname(path)), checkLine, [...within, path]);
  // The shipped keymaps are checked by the tests, not at every start.
  const isShipped = dirname(path) === packagePath('keymaps');
  for (const [name, bindings] of Object.entries(contexts)) {
    const context = CONTEXT_NAMES.find((known) => known === name);
    if (!context || !isObject(bindings))
      throw new ReticleError(
        `${path}: "${name}" is not a context with keys in it; the contexts are ${CONTEXT_NAMES.join(', ')}`,
      );
    for (const [key, line] of Object.entries(bindings)) {
      try {
        if (line !== null && typeof line !== 'string')
          throw new ReticleError('its value must be a line of TELL, or null to unbind it');
        if (line !== null && !isShipped) checkLine(line);
        if (line === null) keymap[context].delete(canonicalKey(key));
        else keymap[context].set(canonicalKey(key), line);
      } catch (error) {
        throw error instanceof ReticleError
          ? new ReticleError(`${path}: key "${key}" in "${context}": ${error.message}`)
          : error;
      }
    }
  }
  return keymap;
}

/** By name or path; by default the user's keymap.json if there is one. `checkLine` throws for a line that is not valid. */
export function loadKeymap(nameOrFile: string | undefined, checkLine: (line: string) => void): Keymap {
  const own = join(userFolder('settings'), 'keymap.json');
  return readKeymap(locate(nameOrFile ?? (existsSync(own) ? own : 'default'), '.'), checkLine, []);
}
