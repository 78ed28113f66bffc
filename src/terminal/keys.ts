export interface Key {
  readonly type: 'key';
  /** Such as `a`, `A`, `Space`, `Shift+Tab`, `Ctrl+R`. Modifiers come in the order Ctrl, Alt, Shift. */
  readonly name: string;
  /** What a printable key types. */
  readonly text?: string;
}

type Names = Readonly<Partial<Record<string, string>>>;

// Where several codes give one name, the first is the canonical one.
export const CHARACTERS: Names = {
  '\r': 'Enter',
  '\n': 'Enter',
  '\t': 'Tab',
  '\x1b': 'Esc',
  '\x7f': 'Backspace',
  '\b': 'Backspace',
  '\0': 'Ctrl+Space',
  ' ': 'Space',
};
export const FINAL_LETTERS: Names = {
  ...{ A: 'Up', B: 'Down', C: 'Right', D: 'Left', H: 'Home', F: 'End' },
  ...{ P: 'F1', Q: 'F2', R: 'F3', S: 'F4' },
};
export const NUMBERS: Names = {
  ...{ 1: 'Home', 2: 'Insert', 3: 'Delete', 4: 'End', 5: 'PageUp', 6: 'PageDown', 7: 'Home', 8: 'End' },
  ...{ 11: 'F1', 12: 'F2', 13: 'F3', 14: 'F4', 15: 'F5', 17: 'F6' },
  ...{ 18: 'F7', 19: 'F8', 20: 'F9', 21: 'F10', 23: 'F11', 24: 'F12' },
};
/** Back-tab, keypad Enter, the Linux console's function keys and rxvt's shifted arrows. */
const IRREGULAR: Names = {
  ...{ '[Z': 'Shift+Tab', OM: 'Enter', '[[A': 'F1', '[[B': 'F2', '[[C': 'F3', '[[D': 'F4', '[[E': 'F5' },
  ...{ '[a': 'Shift+Up', '[b': 'Shift+Down', '[c': 'Shift+Right', '[d': 'Shift+Left' },
};
const SHIFT = 1;
const ALT = 2;
const CTRL = 4;

/** The key that sends one character, if any does. */
export function characterKey(character: string): Key | undefined {
  const name = CHARACTERS[character];
  if (name) return name === 'Space' ? { type: 'key', name, text: ' ' } : { type: 'key', name };
  const code = character.charCodeAt(0);
  if (code < 0x20) return { type: 'key', name: `Ctrl+${String.fromCharCode(code + 0x40)}` };
  if ((code >= 0x80 && code < 0xa0) || code === 0xfffd) return undefined;
  return { type: 'key', name: character, text: character };
}

/** The name of the key that sends Esc and then `sequence`, if any does. */
export function sequenceName(sequence: string): string | undefined {
  const match = /^[[O](\d*)(?:;(\d+))?([A-Z~])$/.exec(sequence);
  if (!match || IRREGULAR[sequence]) return IRREGULAR[sequence];
  const [, number, modifiers = '1', final] = match;
  if (final !== '~' && Number(number) > 1) return undefined;
  const base = final === '~' ? NUMBERS[number] : FINAL_LETTERS[final];
  const held = Math.max(0, Number(modifiers) - 1);
  return base && `${held & CTRL ? 'Ctrl+' : ''}${held & ALT ? 'Alt+' : ''}${held & SHIFT ? 'Shift+' : ''}${base}`;
}

export function withAlt(name: string): string {
  return name.replace(/^(Ctrl\+)?(Alt\+)?/, '$1Alt+');
}
