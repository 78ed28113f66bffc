import { BRAILLE, UPPER_HALF } from '../render/braille.js';

const ASCII_LOOKALIKES = new Map(
  Object.entries({
    '-': '─━═╌┄–—−',
    '|': '│┃║╎┆',
    '>': '›»→▸▶►❯',
    '<': '‹«←◂◀◄',
    v: '↓▾▼',
    '^': '↑▴▲',
    '*': '•●◆■✓',
    o: '○◇□°',
    '.': '·…',
    '"': '▀“”',
    "'": '‘’',
    _: '▄',
    x: '×✗',
    u: 'µμ',
    '2': '²',
    ' ': '\u00a0',
  }).flatMap(([ascii, glyphs]) => [...glyphs].map((glyph) => [glyph.charCodeAt(0), ascii.charCodeAt(0)] as const)),
);

export function isBraille(glyph: number): boolean {
  return glyph >> 8 === BRAILLE >> 8;
}

/** Printable ASCII, box drawing, blocks and braille: one column on every terminal. */
export function isPlain(glyph: number): boolean {
  return (glyph >= 0x20 && glyph < 0x7f) || isBraille(glyph) || (glyph >= 0x2500 && glyph < 0x25a0);
}

export function asciiGlyph(glyph: number): number {
  if (glyph < 0x7f) return glyph;
  const lookalike = ASCII_LOOKALIKES.get(glyph);
  if (lookalike) return lookalike;
  if (isBraille(glyph)) return ':'.charCodeAt(0);
  if (isPlain(glyph)) return (glyph < UPPER_HALF ? '+' : '#').charCodeAt(0);
  const unaccented = String.fromCodePoint(glyph).normalize('NFD').charCodeAt(0);
  return unaccented < 0x7f ? unaccented : '?'.charCodeAt(0);
}
