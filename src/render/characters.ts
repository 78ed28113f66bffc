// From a raster to character cells: outlines become dots in the layer's colour, fills a dim background.
import { mix, type Rgb } from '../foundation/color.js';
import { BRAILLE, DOT_COUNTS, FULL_BLOCK, LOWER_HALF, UPPER_DOTS, UPPER_HALF } from './braille.js';
import { chooseDots } from './choose-dots.js';
import { economize } from './economy.js';
import { BLANK, DEFAULT_COLOR, Grid } from './grid.js';
import { LayerCharacters } from './layer-characters.js';
import { type LayerStyle, type Look, readableOn, type TextMode } from './layer-style.js';
import { MARGIN } from './plane-reader.js';
import type { Raster } from './raster.js';
import { Tints } from './tints.js';
import { DOTS_ACROSS, DOTS_DOWN } from './viewport.js';

/** Kept from one picture to the next. */
const readings: LayerCharacters[] = [];

export function rasterToGrid(raster: Raster, mode: TextMode, look: Look): Grid {
  const grid = new Grid((raster.width - 2 * MARGIN) / DOTS_ACROSS, (raster.height - 2 * MARGIN) / DOTS_DOWN);
  const size = grid.glyphs.length;
  const layers: LayerCharacters[] = [];
  for (const style of look.styles) {
    const plane = raster.drawnPlane(style.id);
    if (plane === undefined) continue;
    if (readings[layers.length]?.size !== size) readings[layers.length] = new LayerCharacters(size);
    layers.push(readings[layers.length].read(raster, plane, style, look));
  }
  const tints = look.tints ? new Tints(layers, size, mode === 'blocks' ? 2 : 1, look) : undefined;
  const { dots, owners, strengths, expendable } = chooseDots(layers, grid.columns, grid.rows, look);
  const colors = layers.map(({ style }) => colorsByStrength(style, look));
  for (let at = 0; at < size; at++) {
    const color = dots[at] ? colors[owners[at]][strengths[at]] : DEFAULT_COLOR;
    if (mode === 'blocks') {
      setBlocks(grid, at, dots[at], color, tints);
      continue;
    }
    const glyph =
      dots[at] === 0
        ? BLANK
        : mode === 'braille'
          ? BRAILLE + dots[at]
          : layers[owners[at]].style.character.charCodeAt(0);
    grid.set(
      at,
      glyph,
      color,
      tints
        ? tints.behind(at, strengths[at] > 0, at % grid.columns > 0 ? grid.backgrounds[at - 1] : DEFAULT_COLOR)
        : DEFAULT_COLOR,
    );
  }
  if (tints && look.isThrifty && mode !== 'blocks') economize(grid, look.background, expendable);
  return grid;
}

function colorsByStrength({ color, fillColor, opacity }: LayerStyle, { background, tints }: Look): Rgb[] {
  const [line, fill] = [readableOn(background, color), readableOn(background, fillColor)];
  return tints ? [mix(background, fill, 0.3 + 0.35 * opacity), mix(background, line, 0.8), line] : [fill, line, line];
}

function setBlocks(grid: Grid, at: number, dots: number, color: Rgb, tints: Tints | undefined): void {
  const [upperDots, lowerDots] = [DOT_COUNTS[dots & UPPER_DOTS], DOT_COUNTS[dots & ~UPPER_DOTS]];
  const upper = tints ? tints.half(at, 0, color, upperDots) : upperDots ? color : DEFAULT_COLOR;
  const lower = tints ? tints.half(at, 1, color, lowerDots) : lowerDots ? color : DEFAULT_COLOR;
  if (upper === DEFAULT_COLOR) grid.set(at, lower === DEFAULT_COLOR ? BLANK : LOWER_HALF, lower, DEFAULT_COLOR);
  else if (upper !== lower) grid.set(at, UPPER_HALF, upper, lower);
  else if (tints) grid.set(at, BLANK, DEFAULT_COLOR, upper);
  else grid.set(at, FULL_BLOCK, upper, DEFAULT_COLOR);
}
