import { CHARACTERS, FINAL_LETTERS, NUMBERS } from '../../src/terminal/keys.js';

const [SHIFT, ALT, CTRL] = [1, 2, 4];

/** What an xterm sends for the key; empty for a name that no key has. */
export function keyBytes(name) {
  if (name === 'Shift+Tab') return '\x1b[Z';
  const base = name.replace(/^(Ctrl\+)?(Alt\+)?(Shift\+)?/, '');
  const held =
    (name.includes('Ctrl+') ? CTRL : 0) | (name.includes('Alt+') ? ALT : 0) | (name.includes('Shift+') ? SHIFT : 0);
  const letter = codeOf(FINAL_LETTERS, base);
  if (letter) return held ? `\x1b[1;${held + 1}${letter}` : `\x1b${/^F\d/.test(base) ? 'O' : '['}${letter}`;
  const number = codeOf(NUMBERS, base);
  if (number) return `\x1b[${number}${held ? `;${held + 1}` : ''}~`;
  const character = codeOf(CHARACTERS, base) ?? base;
  if ([...character].length !== 1) return '';
  return (held & ALT ? '\x1b' : '') + (held & CTRL ? String.fromCharCode(character.charCodeAt(0) & 0x1f) : character);
}

function codeOf(names, name) {
  return Object.keys(names).find((code) => names[code] === name);
}
