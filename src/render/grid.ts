import type { Rgb } from '../foundation/color.js';

/** The terminal's own foreground or background. */
export const DEFAULT_COLOR = -1;
/** Added to 0-255, a colour of the terminal's palette, which follows the user's theme. */
export const PALETTE_COLOR = 0x1000000;
/** An Rgb, DEFAULT_COLOR or PALETTE_COLOR + index. */
export type GridColor = Rgb;

export const BOLD = 1;
export const DIM = 2;
export const UNDERLINE = 4;
export const INVERSE = 8;

export const BLANK = 0x20;
/** The glyph of the second column of a wide character. */
export const WIDE_TAIL = 0;

/** A rectangle of character cells, row by row from the top. Each holds one code point. */
export class Grid {
  readonly glyphs: Uint32Array;
  readonly foregrounds: Int32Array;
  readonly backgrounds: Int32Array;
  readonly attributes: Uint8Array;

  constructor(
    readonly columns: number,
    readonly rows: number,
  ) {
    this.glyphs = new Uint32Array(columns * rows).fill(BLANK);
    this.foregrounds = new Int32Array(columns * rows).fill(DEFAULT_COLOR);
    this.backgrounds = new Int32Array(columns * rows).fill(DEFAULT_COLOR);
    this.attributes = new Uint8Array(columns * rows);
  }

  set(at: number, glyph: number, foreground: GridColor, background: GridColor, attributes = 0): void {
    this.glyphs[at] = glyph;
    this.foregrounds[at] = foreground;
    this.backgrounds[at] = background;
    this.attributes[at] = attributes;
  }

  clone(): Grid {
    const copy = new Grid(this.columns, this.rows);
    copy.paste(this, 0, 0);
    return copy;
  }

  /** Copies another grid in, as far as it fits. A wide character that loses one half loses both. */
  paste(source: Grid, column: number, row: number): void {
    const width = Math.min(source.columns, this.columns - column);
    for (let line = 0; line < source.rows && row + line < this.rows && width > 0; line++) {
      const from = line * source.columns;
      const to = (row + line) * this.columns + column;
      if (this.glyphs[to] === WIDE_TAIL) this.glyphs[to - 1] = BLANK;
      if (this.glyphs[to + width] === WIDE_TAIL) this.glyphs[to + width] = BLANK;
      this.glyphs.set(source.glyphs.subarray(from, from + width), to);
      this.foregrounds.set(source.foregrounds.subarray(from, from + width), to);
      this.backgrounds.set(source.backgrounds.subarray(from, from + width), to);
      this.attributes.set(source.attributes.subarray(from, from + width), to);
    }
  }

  /** The text alone, a string per row. */
  lines(): string[] {
    return Array.from({ length: this.rows }, (_, row) => {
      const glyphs = this.glyphs.subarray(row * this.columns, (row + 1) * this.columns);
      return String.fromCodePoint(...glyphs.filter((glyph) => glyph !== WIDE_TAIL));
    });
  }
}
