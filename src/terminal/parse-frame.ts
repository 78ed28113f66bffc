import stringWidth from 'string-width';
import { rgb } from '../foundation/color.js';
import { BOLD, DEFAULT_COLOR, DIM, Grid, INVERSE, PALETTE_COLOR, UNDERLINE, WIDE_TAIL } from '../render/grid.js';
import { glyphWidth } from './glyph-width.js';
import { isPlain } from './glyphs.js';
import type { Style } from './style-codes.js';

const ESC = 0x1b;
const FIRST_COMBINING = 0x300;
const ATTRIBUTES_ON: Partial<Record<number, number>> = { 1: BOLD, 2: DIM, 4: UNDERLINE, 7: INVERSE };
const ATTRIBUTES_OFF: Partial<Record<number, number>> = { 22: BOLD | DIM, 24: UNDERLINE, 27: INVERSE };
const PLAIN: Style = { foreground: DEFAULT_COLOR, background: DEFAULT_COLOR, attributes: 0 };
/** What follows Esc: a control sequence, a control string, or a short escape. */
// eslint-disable-next-line no-control-regex
const ESCAPE = /\[([0-?]*)[ -/]*([@-~])|[\]P_^X][^\x07\x1b]*(?:\x07|\x1b\\)?|[ -/]*[0-~]/y;
const LONGEST_CLUSTER = 64;

let segmenter: Intl.Segmenter | undefined;

/** Lines of text with colour codes as a grid. What does not fit is cut off, and other controls are dropped. */
export function parseFrame(text: string, columns: number, rows: number): Grid {
  const grid = new Grid(columns, rows);
  const style = { ...PLAIN };
  text.split('\n', rows).forEach((line, row) => parseLine(line, style, grid, row));
  return grid;
}

function parseLine(line: string, style: Style, grid: Grid, row: number): void {
  let cell = row * grid.columns;
  const end = cell + grid.columns;
  const put = (glyph: number): void => grid.set(cell++, glyph, style.foreground, style.background, style.attributes);
  for (let at = 0; at < line.length;) {
    const code = line.charCodeAt(at);
    const next = at + 1 < line.length ? line.charCodeAt(at + 1) : 0;
    if (code === ESC) {
      ESCAPE.lastIndex = ++at;
      const match = ESCAPE.exec(line);
      if (match?.[2] === 'm') applyCodes(match[1].split(';').map(Number), style);
      at += match?.[0].length ?? 0;
    } else if (cell >= end || code < 0x20) {
      at++;
    } else if (isPlain(code) && (next < FIRST_COMBINING || isPlain(next))) {
      put(code);
      at++;
    } else {
      // A cell holds one code point, but the cluster keeps the columns that the layout gave it.
      const cluster = clusterAt(line, at);
      const after = cell + (cluster.length === 1 ? glyphWidth(code) : stringWidth(cluster));
      const glyph = cluster.normalize().codePointAt(0) ?? code;
      const width = glyphWidth(glyph);
      if (width > 0 && cell + width <= Math.min(after, end)) {
        put(glyph);
        if (width === 2) put(WIDE_TAIL);
      }
      while (cell < Math.min(after, end)) put(0x20);
      at += cluster.length;
    }
  }
}

function clusterAt(line: string, at: number): string {
  const next = line.charCodeAt(at + 1);
  if (!(next >= FIRST_COMBINING) || isPlain(next)) return line[at];
  segmenter ??= new Intl.Segmenter();
  return segmenter.segment(line.slice(at, at + LONGEST_CLUSTER)).containing(0)?.segment ?? line[at];
}

function applyCodes(codes: number[], style: Style): void {
  for (let at = 0; at < codes.length; at++) {
    const code = codes[at];
    const kind = Math.floor(code / 10);
    const digit = code % 10;
    const side = kind === 3 || kind === 9 ? 'foreground' : 'background';
    if (code === 0) {
      Object.assign(style, PLAIN);
    } else if (code === 38 || code === 48) {
      const [form, first, second, third] = codes.slice(at + 1, at + 5).map((value) => value & 255);
      style[side] = form === 5 ? PALETTE_COLOR + (first ?? 0) : rgb(first, second, third);
      at += form === 5 ? 2 : 4;
    } else if (kind === 3 || kind === 4) {
      style[side] = digit === 9 ? DEFAULT_COLOR : PALETTE_COLOR + digit;
    } else if ((kind === 9 || kind === 10) && digit < 8) {
      style[side] = PALETTE_COLOR + 8 + digit;
    } else {
      style.attributes = (style.attributes | (ATTRIBUTES_ON[code] ?? 0)) & ~(ATTRIBUTES_OFF[code] ?? 0);
    }
  }
}
