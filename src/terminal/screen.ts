import { luma } from '../foundation/color.js';
import { BLANK, DEFAULT_COLOR, INVERSE, UNDERLINE, type Grid } from '../render/grid.js';
import type { Image } from '../render/image.js';
import { adaptGrid } from './adapt-grid.js';
import type { Capabilities } from './capabilities.js';
import { Compositor } from './compositor.js';
import { moveTo } from './cursor-moves.js';
import { glyphWidth } from './glyph-width.js';
import { deleteKitty, encodeKitty } from './kitty.js';
import { LARGEST_SIXEL, type Report } from './probe.js';
import { quantize, type IndexedImage } from './quantize.js';
import { encodeSixel } from './sixel.js';

interface Cells {
  readonly column: number;
  readonly row: number;
  readonly columns: number;
  readonly rows: number;
}

/** An image that shows through the blanks without a background in a rectangle of the grid. */
export interface PlacedImage extends Cells {
  readonly protocol: 'sixel' | 'kitty';
  /** For sixel, the size of the rectangle in the terminal's pixels. */
  readonly image: Image;
}

export interface Frame {
  readonly grid: Grid;
  readonly image?: PlacedImage;
}

interface Shown {
  readonly columns: number;
  readonly rows: number;
  readonly placed: PlacedImage;
  /** Kitty images take turns between two ids, so that the old one stays until the new one is there. */
  readonly kittyId?: 1 | 2;
  readonly sixel?: { readonly pixels: IndexedImage; readonly covered: Uint8Array };
}

/** What the terminal shows: text, and perhaps an image beneath it. */
export class Screen {
  private compositor: Compositor;
  private shown: Shown | undefined;
  private stale = false;
  private sixelColors: number | undefined;

  constructor(capabilities: Capabilities) {
    this.compositor = new Compositor(capabilities);
  }

  learn(report: Report): void {
    const { capabilities } = this.compositor;
    this.compositor.capabilities = {
      ...capabilities,
      repeat: report.repeat ?? capabilities.repeat,
      lightBackground: report.background === undefined ? capabilities.lightBackground : luma(report.background) > 128,
    };
    this.sixelColors = report.sixelColors;
  }

  invalidate(): void {
    this.stale = true;
  }

  /** The text that removes an image which would outlive the screen. */
  removeImage(): string {
    return this.shown?.kittyId ? deleteKitty(this.shown.kittyId) : '';
  }

  /** The text that shows the frame. Call `commit` if it is sent. */
  plan({ grid, image: placed }: Frame): { text: string; commit: () => void } {
    const compositor = this.compositor.clone();
    const kept = !this.stale && this.shown && samePlace(this.shown, grid, placed) ? this.shown : undefined;
    if (this.stale || (this.shown && !kept)) compositor.invalidate();
    const unchanged = kept?.placed.image === placed?.image ? kept : undefined;
    let text = kept ? '' : this.removeImage();
    let shown: Shown | undefined = placed && { columns: grid.columns, rows: grid.rows, placed };

    if (shown && placed?.protocol === 'sixel') {
      const pixels = unchanged?.sixel?.pixels ?? quantize(placed.image, this.sixelColors);
      const covered = coveredCells(adaptGrid(grid, compositor.capabilities, glyphWidth));
      const paint = (cells: Cells): string => paintSixel(pixels, placed, cells, grid);
      if (unchanged?.sixel) {
        text += compositor.update(grid) + uncovered(placed, grid, unchanged.sixel.covered, covered).map(paint).join('');
      } else {
        text += compositor.update(blanked(grid, placed)) + paint(placed) + compositor.update(grid);
      }
      shown = { ...shown, sixel: { pixels, covered } };
    } else {
      text += compositor.update(grid);
      if (shown && placed && !unchanged) {
        const kittyId = kept?.kittyId === 1 ? 2 : 1;
        text += moveTo(placed.column, placed.row) + encodeKitty(placed.image, kittyId, placed.columns, placed.rows);
        if (kept) text += this.removeImage();
        shown = { ...shown, kittyId };
      } else shown = unchanged;
    }
    const commit = (): void => {
      this.compositor = compositor;
      this.shown = shown;
      this.stale = false;
    };
    return { text, commit };
  }
}

function samePlace(shown: Shown, grid: Grid, placed: PlacedImage | undefined): boolean {
  const fields = ['protocol', 'column', 'row', 'columns', 'rows'] as const;
  const sameScreen = shown.columns === grid.columns && shown.rows === grid.rows;
  return sameScreen && fields.every((field) => shown.placed[field] === placed?.[field]);
}

function coveredCells({ glyphs, backgrounds, attributes }: Grid): Uint8Array {
  return attributes.map((style, at) =>
    glyphs[at] !== BLANK || backgrounds[at] !== DEFAULT_COLOR || style & (INVERSE | UNDERLINE) ? 1 : 0,
  );
}

function blanked(grid: Grid, cells: Cells): Grid {
  const copy = grid.clone();
  for (let row = cells.row; row < cells.row + cells.rows; row++) {
    for (let column = cells.column; column < Math.min(grid.columns, cells.column + cells.columns); column++) {
      copy.set(row * grid.columns + column, BLANK, DEFAULT_COLOR, DEFAULT_COLOR);
    }
  }
  return copy;
}

/** The cells that text has left, as runs along rows, joined where one lies right under another. */
function uncovered(within: Cells, grid: Grid, before: Uint8Array, after: Uint8Array): Cells[] {
  const found: Cells[] = [];
  const end = Math.min(grid.columns, within.column + within.columns);
  for (let row = within.row; row < within.row + within.rows; row++) {
    const freed = (column: number): boolean => before[row * grid.columns + column] > after[row * grid.columns + column];
    for (let column = within.column; column < end; column++) {
      let columns = 0;
      while (column + columns < end && freed(column + columns)) columns++;
      if (columns === 0) continue;
      const above = found.findLastIndex(
        (run) => run.column === column && run.columns === columns && run.row + run.rows === row,
      );
      if (above < 0) found.push({ column, row, columns, rows: 1 });
      else found[above] = { ...found[above], rows: found[above].rows + 1 };
      column += columns;
    }
  }
  return found;
}

/** The pixels under some cells. The screen's last row is left out, since a sixel there would scroll it. */
function paintSixel(pixels: IndexedImage, placed: Cells, cells: Cells, grid: Grid): string {
  const cellWidth = Math.floor(pixels.width / placed.columns);
  const cellHeight = Math.floor(pixels.height / placed.rows);
  if (!(cellWidth > 0 && cellHeight > 0)) return '';
  const tileColumns = Math.max(1, Math.floor(LARGEST_SIXEL / cellWidth));
  const tileRows = Math.max(1, Math.floor(LARGEST_SIXEL / cellHeight));
  const endColumn = Math.min(cells.column + cells.columns, grid.columns);
  const endRow = Math.min(cells.row + cells.rows, grid.rows - 1);
  let text = '';
  for (let row = cells.row; row < endRow; row += tileRows) {
    for (let column = cells.column; column < endColumn; column += tileColumns) {
      const region = {
        left: (column - placed.column) * cellWidth,
        top: (row - placed.row) * cellHeight,
        width: Math.min(tileColumns, endColumn - column) * cellWidth,
        height: Math.min(tileRows, endRow - row) * cellHeight,
      };
      text += moveTo(column, row) + encodeSixel(pixels, region);
    }
  }
  return text;
}
