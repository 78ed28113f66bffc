import { blue, green, red } from '../foundation/color.js';
import { BOLD, DEFAULT_COLOR, DIM, INVERSE, PALETTE_COLOR, UNDERLINE, type Grid } from '../render/grid.js';
import type { GridColor } from '../render/grid.js';

export interface Style {
  foreground: GridColor;
  background: GridColor;
  attributes: number;
}

/** The foreground of a blank: whichever is current will do. */
export const ANY_COLOR = -2;
export const RESET = '\x1b[m';

const ATTRIBUTE_CODES = [
  [BOLD, ';1'],
  [DIM, ';2'],
  [UNDERLINE, ';4'],
  [INVERSE, ';7'],
] as const;

/** The style the terminal is writing in, and the shortest codes that change it. */
export class Pen implements Style {
  foreground = DEFAULT_COLOR;
  background = DEFAULT_COLOR;
  attributes = 0;

  /** Whether the cell can be written without a change. */
  suits(grid: Grid, at: number): boolean {
    const foreground = grid.foregrounds[at];
    return (
      grid.backgrounds[at] === this.background &&
      grid.attributes[at] === this.attributes &&
      (foreground === this.foreground || foreground === ANY_COLOR)
    );
  }

  /** Takes the style of a cell. */
  take(grid: Grid, at: number): string {
    if (this.suits(grid, at)) return '';
    const foreground = grid.foregrounds[at];
    const background = grid.backgrounds[at];
    const attributes = grid.attributes[at];
    if (foreground === DEFAULT_COLOR && background === DEFAULT_COLOR && !attributes) return this.reset();
    let codes = '';
    if (this.attributes & ~attributes) {
      this.reset();
      codes = ';0';
    }
    if (attributes !== this.attributes) {
      for (const [attribute, code] of ATTRIBUTE_CODES) if (attributes & ~this.attributes & attribute) codes += code;
      this.attributes = attributes;
    }
    if (foreground !== this.foreground && foreground !== ANY_COLOR) {
      codes += colorCode((this.foreground = foreground), 30);
    }
    if (background !== this.background) codes += colorCode((this.background = background), 40);
    return `\x1b[${codes.slice(1)}m`;
  }

  reset(): string {
    const plain = this.foreground === DEFAULT_COLOR && this.background === DEFAULT_COLOR && !this.attributes;
    this.foreground = this.background = DEFAULT_COLOR;
    this.attributes = 0;
    return plain ? '' : RESET;
  }
}

function colorCode(color: GridColor, base: 30 | 40): string {
  if (color === DEFAULT_COLOR) return `;${base + 9}`;
  if (color < PALETTE_COLOR) return `;${base + 8};2;${red(color)};${green(color)};${blue(color)}`;
  const index = color - PALETTE_COLOR;
  if (index < 16) return `;${index < 8 ? base + index : base + 52 + index}`;
  return `;${base + 8};5;${index}`;
}
