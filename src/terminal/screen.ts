import { luma } from '../foundation/color.js';
import { BLANK, DEFAULT_COLOR, INVERSE, UNDERLINE, type Grid } from '../render/grid.js';
import type { Image } from '../render/image.js';
import { adaptGrid } from './adapt-grid.js';
import type { Capabilities } from './capabilities.js';
import { Compositor } from './compositor.js';
import { moveTo } from './cursor-moves.js';
import { glyphWidth } from './glyph-width.js';
import { deleteKitty, placeKitty, storeKitty, unplaceKitty } from './kitty.js';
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
  readonly kitty?: { readonly id: 1 | 2; readonly parts: ReadonlyMap<number, string> };
  readonly sixel?: { readonly pixels: IndexedImage; readonly covered: Uint8Array };
}

/** What the terminal shows: text, and perhaps an image around it. */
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
    return this.shown?.kitty ? deleteKitty(this.shown.kitty.id) : '';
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
        const before = unchanged.sixel.covered;
        const freed = rectangles(placed, grid, (at) => before[at] > covered[at]);
        text += compositor.update(grid) + freed.map(paint).join('');
      } else {
        text += compositor.update(blanked(grid, placed)) + paint(placed) + compositor.update(grid);
      }
      shown = { ...shown, sixel: { pixels, covered } };
    } else if (shown && placed) {
      const id = unchanged?.kitty?.id ?? (kept?.kitty?.id === 1 ? 2 : 1);
      const parts = kittyParts(id, placed, adaptGrid(grid, compositor.capabilities, glyphWidth));
      const before = unchanged?.kitty?.parts;
      text += compositor.update(grid) + (unchanged ? '' : storeKitty(placed.image, id));
      for (const [part, placement] of parts) if (before?.get(part) !== placement) text += placement;
      for (const part of before?.keys() ?? []) if (!parts.has(part)) text += unplaceKitty(id, part);
      if (kept && !unchanged) text += this.removeImage();
      shown = { ...shown, kitty: { id, parts } };
    } else text += compositor.update(grid);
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

/** The chosen cells, as runs along rows, joined where one lies right under another. */
function rectangles(within: Cells, grid: Grid, isChosen: (at: number) => boolean): Cells[] {
  const found: Cells[] = [];
  const end = Math.min(grid.columns, within.column + within.columns);
  for (let row = within.row; row < within.row + within.rows; row++) {
    for (let column = within.column; column < end; column++) {
      let columns = 0;
      while (column + columns < end && isChosen(row * grid.columns + column + columns)) columns++;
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

/**
 * The commands that show the image around the text, by the number of each part's first cell. Terminals differ on
 * an image that is put beneath text: some ignore the backgrounds above it, or leave old text standing.
 */
function kittyParts(id: number, placed: PlacedImage, grid: Grid): Map<number, string> {
  const covered = coveredCells(grid);
  const x = (column: number): number => Math.round(((column - placed.column) * placed.image.width) / placed.columns);
  const y = (row: number): number => Math.round(((row - placed.row) * placed.image.height) / placed.rows);
  return new Map(
    rectangles(placed, grid, (at) => covered[at] === 0).map(({ column, row, columns, rows }) => {
      const part = row * grid.columns + column + 1;
      const [left, top] = [x(column), y(row)];
      const area = { left, top, width: x(column + columns) - left, height: y(row + rows) - top };
      return [part, moveTo(column, row) + placeKitty(id, part, area, columns, rows)];
    }),
  );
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
