// Real text over a picture.
import { luma, mix, type Rgb } from '../foundation/color.js';
import { printable } from '../foundation/file-string.js';
import { fitText, textWidth } from '../foundation/text-width.js';
import { boxWidth } from '../geometry/box.js';
import { type Grid, type GridColor, WIDE_TAIL, BLANK } from './grid.js';
import type { Label } from './labels.js';
import { type Look, readableOn } from './layer-style.js';
import { characterAt, DOTS_ACROSS, type Viewport } from './viewport.js';

const LONGEST_LABEL = 28;
/** The same text is not repeated within this many columns, or half as many rows. */
const REPEAT_DISTANCE = 24;
/** Labels may hide this share of the picture. */
const MOST_COVERED = 0.07;

export interface PlacedLabel {
  readonly label: Label;
  readonly text: string;
  readonly column: number;
  readonly row: number;
  readonly color: Rgb;
}

/** Chooses the labels that fit without colliding, the earlier ones first. `viewport` is in braille dots. */
export function placeLabels(
  labels: readonly Label[],
  viewport: Viewport,
  columns: number,
  rows: number,
  look: Look,
  asciiOnly: boolean,
): PlacedLabel[] {
  const taken = new Uint8Array(columns * rows);
  const colors = new Map(
    look.styles.map(({ id, color }) => [
      id,
      mix(readableOn(look.background, color), luma(look.background) < 128 ? 0xffffff : 0, 0.55),
    ]),
  );
  const placed: PlacedLabel[] = [];
  let room = Math.max(60, columns * rows * MOST_COVERED);
  for (const label of labels) {
    if (room < 2 && !label.within) continue;
    const longest = Math.min(
      columns,
      label.within ? Math.floor(boxWidth(label.within) / viewport.unitsPerDot / DOTS_ACROSS) - 2 : LONGEST_LABEL,
    );
    const anchor = characterAt(viewport, label.position);
    const row = Math.min(anchor.row, rows - 1);
    if (taken[row * columns + anchor.column] === 1) continue;
    const safe = asciiOnly ? printable(label.text).replace(/[^ -~]/gu, '?') : printable(label.text);
    if (
      longest < Math.min(safe.length, 5) ||
      safe === '' ||
      row < 0 ||
      anchor.row > rows ||
      anchor.column < 0 ||
      anchor.column > columns
    )
      continue;
    const text = fitText(safe, longest, 'middle');
    const width = textWidth(text);
    const column = Math.max(0, Math.min(columns - width, anchor.column - (width >> 1)));
    const span = taken.subarray(
      row * columns + Math.max(0, column - 1),
      row * columns + Math.min(columns, column + width + 1),
    );
    if (span.includes(1)) continue;
    if (!label.within) {
      const repeats = placed.some(
        (other) =>
          other.text === text &&
          Math.abs(other.column - column) < REPEAT_DISTANCE &&
          Math.abs(other.row - row) < REPEAT_DISTANCE / 4,
      );
      if (repeats || room < width) continue;
      room -= width;
    }
    taken.fill(1, row * columns + column, row * columns + column + width);
    placed.push({
      label,
      text,
      column,
      row,
      color: colors.get(label.layerId) ?? readableOn(look.background, 0x808080),
    });
  }
  return placed;
}

/** Writes printable text over a grid, as far as it fits, keeping the backgrounds unless one is given. */
export function writeText(
  grid: Grid,
  column: number,
  row: number,
  text: string,
  color: GridColor,
  background?: GridColor,
  attributes = 0,
): void {
  if (row < 0 || row >= grid.rows) return;
  let x = column;
  for (const character of text) {
    const width = textWidth(character);
    for (let part = 0; part < width && x >= 0 && x + width <= grid.columns; part++) {
      putGlyph(
        grid,
        row * grid.columns + x + part,
        part === 0 ? (character.codePointAt(0) ?? BLANK) : WIDE_TAIL,
        color,
        background,
        attributes,
      );
    }
    x += width;
  }
}

/** Sets one cell without leaving half of a wide character beside it. */
export function putGlyph(
  grid: Grid,
  at: number,
  glyph: number,
  color: GridColor,
  background?: GridColor,
  attributes = 0,
): void {
  if (glyph !== WIDE_TAIL && grid.glyphs[at] === WIDE_TAIL) grid.glyphs[at - 1] = BLANK;
  if (grid.glyphs[at + 1] === WIDE_TAIL) grid.glyphs[at + 1] = BLANK;
  grid.set(at, glyph, color, background ?? grid.backgrounds[at], attributes);
}
