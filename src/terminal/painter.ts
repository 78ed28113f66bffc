import { BLANK, DEFAULT_COLOR, WIDE_TAIL, type Grid } from '../render/grid.js';
import type { Capabilities } from './capabilities.js';
import { counted, type CursorMoves } from './cursor-moves.js';
import { isPlain } from './glyphs.js';
import { ANY_COLOR, Pen } from './style-codes.js';

const UNKNOWN = -1;
/** Up to this many spaces are shorter than a cursor move. */
const LONGEST_BRIDGE = 3;
/** Below this, spaces are shorter than erasing and moving on. */
const SHORTEST_ERASE = 10;
const REPEAT_BYTES = 4;
/** How many rows a column of one style must go on for the trip down and back to pay. */
const SHORTEST_DESCENT = 3;

/** Writes the pending cells of an adapted grid, in any order. It starts and ends in the plain style. */
export class Painter {
  private text = '';
  private cursor = UNKNOWN;
  private readonly pen = new Pen();

  constructor(
    private readonly grid: Grid,
    private readonly pending: Uint8Array,
    private readonly moves: CursorMoves,
    private readonly capabilities: Capabilities,
  ) {}

  /** Paints those of the cells that are still pending, and with `descend` follows vertical lines of their style. */
  paint(cells: readonly number[], descend: boolean): void {
    for (const cell of cells) {
      if (!this.pending[cell]) continue;
      this.text += this.pen.take(this.grid, cell);
      this.paintRun(cell);
      if (!descend || !this.descentPays()) continue;
      for (let below = this.cellBelow(); below !== UNKNOWN; below = this.cellBelow()) this.paintRun(below);
    }
  }

  finish(): string {
    return this.text + this.pen.reset();
  }

  private isReady(at: number): boolean {
    return this.pending[at] === 1 && this.pen.suits(this.grid, at);
  }

  private descentPays(): boolean {
    const { columns } = this.grid;
    if (this.cursor === UNKNOWN) return false;
    for (let step = 1; step <= SHORTEST_DESCENT; step++) {
      const at = this.cursor - 1 + step * columns;
      if (at >= this.pending.length || !this.isReady(at) || this.isReady(at - 1)) return false;
    }
    return true;
  }

  private cellBelow(): number {
    const at = this.cursor - 1 + this.grid.columns;
    const usable = this.cursor !== UNKNOWN && at < this.pending.length;
    return usable && this.isReady(at) && !this.isReady(at - 1) ? at : UNKNOWN;
  }

  /** Paints the stretch of a row around `cell` that the pen suits. */
  private paintRun(cell: number): void {
    const { glyphs, columns } = this.grid;
    const rowStart = cell - (cell % columns);
    const rowEnd = rowStart + columns;
    let at = cell;
    while (at > rowStart && this.isReady(at - 1)) at--;
    this.moveTo(at, rowStart);
    while (at < rowEnd && this.isReady(at)) {
      const glyph = glyphs[at];
      if (!isPlain(glyph)) {
        this.text += String.fromCodePoint(glyph);
        this.pending[at++] = 0;
        if (at < rowEnd && glyphs[at] === WIDE_TAIL) this.pending[at++] = 0;
        // Terminals disagree about widths, so what follows is placed afresh.
        this.cursor = UNKNOWN;
        if (at < rowEnd && this.isReady(at)) this.moveTo(at, rowStart);
        continue;
      }
      const start = at;
      do this.pending[at++] = 0;
      while (at < rowEnd && glyphs[at] === glyph && this.isReady(at));
      if (this.erases(glyph, at - start)) {
        this.text += counted(at - start, 'X');
        if (at < rowEnd && this.isReady(at)) this.moveTo(at, rowStart);
      } else {
        this.text += this.repeated(glyph, at - start);
        this.cursor = at < rowEnd ? at : UNKNOWN;
      }
    }
  }

  private erases(glyph: number, count: number): boolean {
    if (glyph !== BLANK || count < SHORTEST_ERASE || this.pen.attributes) return false;
    const { erase, eraseInColor, repeat } = this.capabilities;
    return erase && !repeat && (eraseInColor || this.pen.background === DEFAULT_COLOR);
  }

  private repeated(glyph: number, count: number): string {
    const character = String.fromCharCode(glyph);
    if (count === 1) return character;
    const saves = this.capabilities.repeat && (count - 1) * (glyph < 0x80 ? 1 : 3) > REPEAT_BYTES;
    return saves ? character + counted(count - 1, 'b') : character.repeat(count);
  }

  private moveTo(at: number, rowStart: number): void {
    const gap = at - this.cursor;
    if (this.cursor >= rowStart && gap > 0 && gap <= LONGEST_BRIDGE && this.canBridge(at)) {
      this.text += ' '.repeat(gap);
    } else if (gap !== 0) {
      this.text += this.moves.between(this.cursor, at);
    }
    this.cursor = at;
  }

  /**
   * Spaces may cross cells that are painted later, and cells that are such spaces already, except on the default
   * background, where an image may be showing.
   */
  private canBridge(end: number): boolean {
    const { grid, pen } = this;
    for (let at = this.cursor; at < end; at++) {
      if (this.pending[at]) continue;
      if (grid.foregrounds[at] !== ANY_COLOR || pen.background === DEFAULT_COLOR || !pen.suits(grid, at)) return false;
    }
    return true;
  }
}
