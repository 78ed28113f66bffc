import { Grid, WIDE_TAIL, type GridColor } from '../render/grid.js';
import { adaptGrid } from './adapt-grid.js';
import type { Capabilities } from './capabilities.js';
import { CursorMoves } from './cursor-moves.js';
import { glyphWidth } from './glyph-width.js';
import { Painter } from './painter.js';
import { ANY_COLOR, RESET } from './style-codes.js';

const CLEAR = `${RESET}\x1b[2J`;
/** Row order can only win where styles are rarely used twice, or the update is small. */
const CELLS_PER_STYLE = 4;
const SMALL_UPDATE = 400;
const ATTRIBUTE_BITS = 4;
const BLANKS = ANY_COLOR << ATTRIBUTE_BITS;

/** Keeps a terminal, with autowrap off, showing a grid. An unchanged blank on the default background is never written. */
export class Compositor {
  private shown: Grid | undefined;
  private moves: CursorMoves | undefined;

  constructor(public capabilities: Capabilities) {}

  /** The text that turns the last screen into this one. */
  update(grid: Grid): string {
    const { columns, rows } = grid;
    const next = adaptGrid(grid, this.capabilities, glyphWidth);
    if (this.moves?.columns !== columns || this.moves.rows !== rows) {
      this.moves = new CursorMoves(columns, rows, this.capabilities.verticalTab);
      this.shown = undefined;
    }
    const clear = this.shown ? '' : CLEAR;
    const changed = changedCells(this.shown ?? emptyScreen(columns, rows), next);
    this.shown = next;

    const groups = groupByStyle(next, changed);
    const grouped = this.paint(next, this.moves, changed, groups);
    if (changed.length > Math.max(SMALL_UPDATE, groups.length * CELLS_PER_STYLE)) return clear + grouped;
    const inRows = this.paint(next, this.moves, changed);
    return clear + (Buffer.byteLength(inRows) < Buffer.byteLength(grouped) ? inRows : grouped);
  }

  /** Forgets what is shown: the next update clears the screen and draws everything. */
  invalidate(): void {
    this.shown = undefined;
  }

  /** A cheap copy, for an update that may not be sent. */
  clone(): Compositor {
    const copy = new Compositor(this.capabilities);
    copy.shown = this.shown;
    copy.moves = this.moves;
    return copy;
  }

  private paint(grid: Grid, moves: CursorMoves, changed: number[], groups?: number[][]): string {
    const pending = new Uint8Array(grid.glyphs.length);
    for (const at of changed) pending[at] = 1;
    const painter = new Painter(grid, pending, moves, this.capabilities);
    for (const cells of groups ?? [changed]) painter.paint(cells, groups !== undefined);
    return painter.finish();
  }
}

function emptyScreen(columns: number, rows: number): Grid {
  const grid = new Grid(columns, rows);
  grid.foregrounds.fill(ANY_COLOR);
  return grid;
}

function changedCells(before: Grid, after: Grid): number[] {
  const changed: number[] = [];
  let previousChanged = false;
  for (let at = 0; at < after.glyphs.length; at++) {
    previousChanged =
      before.glyphs[at] !== after.glyphs[at] ||
      before.foregrounds[at] !== after.foregrounds[at] ||
      before.backgrounds[at] !== after.backgrounds[at] ||
      before.attributes[at] !== after.attributes[at] ||
      (previousChanged && after.glyphs[at] === WIDE_TAIL);
    if (previousChanged) changed.push(at);
  }
  return changed;
}

/**
 * A colour costs up to 19 bytes and a move 2 to 8, so cells are sent style by style. Groups of one background follow
 * each other, and the next background starts with the foreground in hand. Large groups go first, as they can step over
 * what is painted later; blanks go last, as most are painted along with a neighbour.
 */
function groupByStyle(grid: Grid, cells: number[]): number[][] {
  const papers = new Map<GridColor, { size: number; inks: Map<number, number[]> }>();
  for (const at of cells) {
    let paper = papers.get(grid.backgrounds[at]);
    if (!paper) papers.set(grid.backgrounds[at], (paper = { size: 0, inks: new Map() }));
    paper.size++;
    const ink = (grid.foregrounds[at] << ATTRIBUTE_BITS) | grid.attributes[at];
    const group = paper.inks.get(ink);
    if (group) group.push(at);
    else paper.inks.set(ink, [at]);
  }
  const groups: number[][] = [];
  let inHand = BLANKS;
  for (const { inks } of [...papers.values()].sort((a, b) => b.size - a.size)) {
    const first = inHand;
    const rank = ([ink, group]: [number, number[]]): number =>
      ink === BLANKS ? 0 : ink === first ? cells.length + 1 : group.length;
    for (const [ink, group] of [...inks].sort((a, b) => rank(b) - rank(a))) {
      groups.push(group);
      if (ink !== BLANKS) inHand = ink;
    }
  }
  return groups;
}
