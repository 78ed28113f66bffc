// From a raster to character cells: outlines become dots in the layer's colour, fills a dim background.
import { mix } from '../foundation/color.js';
import { BLANK, DEFAULT_COLOR, Grid } from './grid.js';
import { type LayerStyle, type Look, patternHasDot, readableOn, type TextMode } from './layer-style.js';
import { FIRM_LINE, FULL, MARGIN, NO_LINE, PlaneReader } from './plane-reader.js';
import type { Raster } from './raster.js';
import { Tints } from './tints.js';
import { DOTS_ACROSS, DOTS_DOWN } from './viewport.js';

export const BRAILLE = 0x2800;
/** A braille pattern's bit for each dot, row by row. */
export const BRAILLE_BITS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];
export const UPPER_DOTS = 0x1b;
export const UPPER_HALF = 0x2580;
export const LOWER_HALF = 0x2584;
const FULL_BLOCK = 0x2588;

const DOT_COUNTS = Uint8Array.from({ length: 256 }, (_, dots) => BRAILLE_BITS.filter((bit) => dots & bit).length);
/** Ordered dithering, for showing density where there are no tints. */
const DITHER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];

/** Ranks of what a layer offers a character; the highest sets its colour. */
const PATTERN = 1;
const FAINT = 2;
const FIRM = 3;
/** A character with more dots than this reads as a blot, so weaker layers are left out of it. */
const MOST_MIXED_DOTS = 6;
/** Where a layer has more outline dots than this in three by three characters, it is texture, and only tints. */
const BUSY_DOTS = 22;
/** Likewise for all layers together: beyond it, each character shows one layer. */
const CROWDED_DOTS = 90;

const reader = new PlaneReader();

/** What one layer offers each character. */
class LayerCharacters {
  readonly firm: Uint8Array;
  readonly faint: Uint8Array;
  readonly filled: Uint8Array;
  /** Mean fullness of each half: upper, lower. */
  readonly halves: Float32Array;

  constructor(
    readonly style: LayerStyle,
    size: number,
  ) {
    const bytes = new Uint8Array(size * 3);
    [this.firm, this.faint, this.filled] = [0, 1, 2].map((part) => bytes.subarray(part * size, (part + 1) * size));
    this.halves = new Float32Array(size * 2);
  }
}

export function rasterToGrid(raster: Raster, mode: TextMode, look: Look): Grid {
  const grid = new Grid((raster.width - 2 * MARGIN) / DOTS_ACROSS, (raster.height - 2 * MARGIN) / DOTS_DOWN);
  const layers = look.styles.flatMap((style) => {
    const plane = raster.drawnPlane(style.id);
    return plane === undefined ? [] : [readLayer(raster, plane, style, grid, look)];
  });
  const tints = new Tints(layers, grid.glyphs.length, look);
  const { dots, owners, ranks } = chooseDots(layers, grid, look);
  const colors = layers.map(({ style }) => {
    const line = readableOn(look.background, style.color);
    const fill = readableOn(look.background, style.fillColor);
    const dimmed = look.tints && look.fill !== 'solid';
    return [
      0,
      dimmed ? mix(look.background, fill, 0.3 + 0.35 * style.opacity) : fill,
      dimmed ? mix(look.background, line, 0.72) : line,
      line,
    ];
  });
  for (let at = 0; at < dots.length; at++) {
    const color = dots[at] ? colors[owners[at]][ranks[at]] : DEFAULT_COLOR;
    if (mode === 'blocks') setBlocks(grid, at, dots[at], color, look.tints ? tints : undefined);
    else
      grid.set(
        at,
        dots[at] === 0
          ? BLANK
          : mode === 'braille'
            ? BRAILLE + dots[at]
            : layers[owners[at]].style.character.charCodeAt(0),
        color,
        look.tints ? tints.behind(at) : DEFAULT_COLOR,
      );
  }
  return grid;
}

function setBlocks(grid: Grid, at: number, dots: number, color: number, tints: Tints | undefined): void {
  const [upperDots, lowerDots] = [DOT_COUNTS[dots & UPPER_DOTS], DOT_COUNTS[dots & ~UPPER_DOTS]];
  const upper = tints ? tints.half(at, 0, color, upperDots) : upperDots ? color : DEFAULT_COLOR;
  const lower = tints ? tints.half(at, 1, color, lowerDots) : lowerDots ? color : DEFAULT_COLOR;
  if (upper === DEFAULT_COLOR) grid.set(at, lower === DEFAULT_COLOR ? BLANK : LOWER_HALF, lower, DEFAULT_COLOR);
  else if (upper !== lower) grid.set(at, UPPER_HALF, upper, lower);
  else if (tints) grid.set(at, BLANK, DEFAULT_COLOR, upper);
  else grid.set(at, FULL_BLOCK, upper, DEFAULT_COLOR);
}

function readLayer(
  raster: Raster,
  plane: number,
  style: LayerStyle,
  { columns, rows }: Grid,
  look: Look,
): LayerCharacters {
  reader.read(raster, plane);
  const layer = new LayerCharacters(style, columns * rows);
  const { fullness } = reader;
  const { width } = raster;
  const solid = look.fill === 'solid';
  const patterned = style.pattern !== 'hollow' && (look.fill === 'pattern' || (look.fill === 'tint' && style.stippled));
  const dithered = !look.tints && !solid;
  for (let row = 0, at = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, at++) {
      const corner = (row * DOTS_DOWN + MARGIN) * width + column * DOTS_ACROSS + MARGIN;
      const upper = fullness[corner] + fullness[corner + 1] + fullness[corner + width] + fullness[corner + width + 1];
      const lower =
        fullness[corner + 2 * width] +
        fullness[corner + 2 * width + 1] +
        fullness[corner + 3 * width] +
        fullness[corner + 3 * width + 1];
      if (upper + lower === 0) continue;
      layer.halves[at * 2] = upper / (4 * FULL);
      layer.halves[at * 2 + 1] = lower / (4 * FULL);
      let firm = 0;
      let faint = 0;
      let filled = 0;
      for (let dot = 0; dot < 8; dot++) {
        const here = corner + (dot >> 1) * width + (dot & 1);
        if (fullness[here] === 0) continue;
        const line = solid ? FIRM_LINE : reader.lineAt(here);
        const x = column * DOTS_ACROSS + (dot & 1);
        const y = row * DOTS_DOWN + (dot >> 1);
        if (line === FIRM_LINE) firm |= BRAILLE_BITS[dot];
        else if (line !== NO_LINE) faint |= BRAILLE_BITS[dot];
        else if (patterned && fullness[here] > FULL / 2 && patternHasDot(style.pattern, x, y))
          filled |= BRAILLE_BITS[dot];
        else if (dithered && fullness[here] < FULL * 0.45 && fullness[here] > 12 + 24 * DITHER[(y & 3) * 4 + (x & 3)])
          filled |= BRAILLE_BITS[dot];
      }
      layer.firm[at] = firm;
      layer.faint[at] = faint;
      layer.filled[at] = filled;
    }
  }
  return layer;
}

/** Each character's value summed with those of its eight neighbours. */
function sumAround(values: Uint16Array, columns: number): Uint16Array {
  const across = new Uint16Array(values.length);
  for (let start = 0; start < values.length; start += columns) {
    for (let at = start, last = start + columns - 1; at <= last; at++)
      across[at] = values[at > start ? at - 1 : at] + values[at] + values[at < last ? at + 1 : at];
  }
  for (let at = 0; at < values.length; at++)
    values[at] =
      across[at >= columns ? at - columns : at] + across[at] + across[at + columns < values.length ? at + columns : at];
  return values;
}

/** A character has one colour, so one layer owns it. Others add their dots where that keeps lines whole. */
function chooseDots(
  layers: LayerCharacters[],
  { columns, rows }: Grid,
  look: Look,
): Record<'dots' | 'ranks', Uint8Array> & { owners: Int32Array } {
  const size = columns * rows;
  const [dots, ranks, owners] = [new Uint8Array(size), new Uint8Array(size), new Int32Array(size)];
  const thins = look.fill !== 'solid';
  const counts = new Uint16Array(size);
  const crowding = new Uint16Array(size);
  for (const { firm, faint, halves } of thins ? layers : []) {
    for (let at = 0; at < size; at++) crowding[at] += counts[at] = DOT_COUNTS[firm[at] | faint[at]];
    if (!look.tints) continue;
    sumAround(counts, columns);
    for (let at = 0; at < size; at++)
      if (counts[at] > BUSY_DOTS && halves[at * 2] + halves[at * 2 + 1] > 0 && false) firm[at] = faint[at] = 0;
  }
  sumAround(crowding, columns);
  for (const rank of [FIRM, FAINT, PATTERN]) {
    for (let slot = layers.length - 1; slot >= 0; slot--) {
      const offered = rank === FIRM ? layers[slot].firm : rank === FAINT ? layers[slot].faint : layers[slot].filled;
      for (let at = 0; at < size; at++) {
        if (offered[at] === 0) continue;
        if (dots[at] === 0) {
          dots[at] = offered[at];
          owners[at] = slot;
          ranks[at] = rank;
        } else if (
          !thins ||
          owners[at] === slot ||
          (rank !== PATTERN && crowding[at] < CROWDED_DOTS && DOT_COUNTS[dots[at] | offered[at]] <= MOST_MIXED_DOTS)
        ) {
          dots[at] |= offered[at];
        }
      }
    }
  }
  return { dots, owners, ranks };
}
