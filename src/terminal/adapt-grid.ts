import { blue, green, luma, red, type Rgb } from '../foundation/color.js';
import { BLANK, DEFAULT_COLOR, Grid, INVERSE, PALETTE_COLOR, UNDERLINE, WIDE_TAIL } from '../render/grid.js';
import type { GridColor } from '../render/grid.js';
import type { Capabilities } from './capabilities.js';
import { asciiGlyph, isBraille, isPlain } from './glyphs.js';
import { blockOver, BRAILLE, FULL_BLOCK, LOWER_HALF, UPPER_HALF } from '../render/braille.js';
import { nearestOf16, nearestOf256, paletteRgb } from './palette.js';
import { ANY_COLOR } from './style-codes.js';

/** With few colours, a background this close to the terminal's own is left out. */
const FAINTEST_FILL = 112;
const FIRST_AFTER_CONTROLS = 0xa0;
const BLACK = PALETTE_COLOR;
const WHITE = PALETTE_COLOR + 15;
/** The theme's cyan and yellow cannot be read on white; blue and magenta can. */
const ON_LIGHT = new Map([
  [PALETTE_COLOR + 6, PALETTE_COLOR + 4],
  [PALETTE_COLOR + 3, PALETTE_COLOR + 5],
]);

/**
 * The grid in the glyphs and colours the terminal has, in a normal form: blanks have ANY_COLOR for a foreground,
 * and neither half of a wide character is without the other. Without `widthOf`, the grid is trusted on what is wide.
 */
export function adaptGrid(grid: Grid, capabilities: Capabilities, widthOf?: (glyph: number) => number): Grid {
  const adapted = new Grid(grid.columns, grid.rows);
  const { glyphs, foregrounds, backgrounds, attributes } = grid;
  const { unicode, braille } = capabilities;
  for (let at = 0; at < glyphs.length; at++) {
    let glyph = glyphs[at];
    const hasTail = (at + 1) % grid.columns !== 0 && glyphs[at + 1] === WIDE_TAIL;
    const width = isPlain(glyph) ? 1 : glyph < FIRST_AFTER_CONTROLS ? 0 : (widthOf?.(glyph) ?? (hasTail ? 2 : 1));
    const wide = width === 2 && hasTail;
    if (glyph === BRAILLE || (width !== 1 && !wide)) glyph = BLANK;
    if ((glyph === UPPER_HALF || glyph === LOWER_HALF) && backgrounds[at] !== DEFAULT_COLOR && !attributes[at]) {
      setHalves(adapted, at, glyph, foregrounds[at], backgrounds[at], capabilities);
    } else {
      if (unicode && !braille && isBraille(glyph)) glyph = blockOver(glyph - BRAILLE);
      setText(adapted, at, glyph, foregrounds[at], backgrounds[at], attributes[at], capabilities);
    }
    if (!unicode) adapted.glyphs[at] = asciiGlyph(adapted.glyphs[at]);
    if (wide) {
      const tail = unicode ? WIDE_TAIL : adapted.glyphs[at];
      adapted.set(at + 1, tail, adapted.foregrounds[at], adapted.backgrounds[at], adapted.attributes[at]);
      at++;
    }
  }
  return adapted;
}

function setText(
  grid: Grid,
  at: number,
  glyph: number,
  foreground: GridColor,
  background: GridColor,
  attributes: number,
  capabilities: Capabilities,
): void {
  let paper = fillColor(background, capabilities);
  if (capabilities.colors === 'none' && paper !== DEFAULT_COLOR) {
    paper = DEFAULT_COLOR;
    attributes ^= INVERSE;
  }
  if (glyph === BLANK && !(attributes & (INVERSE | UNDERLINE))) return grid.set(at, BLANK, ANY_COLOR, paper);
  let ink = inkColor(foreground, capabilities);
  if (paper === DEFAULT_COLOR) {
    const vanishes = capabilities.lightBackground ? ink === WHITE || ink === BLACK + 7 : ink === BLACK;
    if (vanishes && (ink !== foreground || paper !== background)) ink = BLACK + 8;
  } else if (ink === paper && foreground !== background) {
    ink = standOut(paper);
  }
  grid.set(at, glyph, ink, paper, attributes);
}

/** Both colours of a half block are areas of the picture, so they fall back alike. */
function setHalves(
  grid: Grid,
  at: number,
  glyph: number,
  foreground: GridColor,
  background: GridColor,
  capabilities: Capabilities,
): void {
  if (foreground === DEFAULT_COLOR) return setText(grid, at, glyph, foreground, background, 0, capabilities);
  const ink = fillColor(foreground, capabilities);
  const paper = fillColor(background, capabilities);
  const otherHalf = UPPER_HALF + LOWER_HALF - glyph;
  if (capabilities.colors === 'none') {
    if (ink === DEFAULT_COLOR && paper === DEFAULT_COLOR) grid.set(at, BLANK, ANY_COLOR, DEFAULT_COLOR);
    else grid.glyphs[at] = ink === DEFAULT_COLOR ? otherHalf : paper === DEFAULT_COLOR ? glyph : FULL_BLOCK;
  } else if (ink === paper) grid.set(at, BLANK, ANY_COLOR, paper);
  else if (ink === DEFAULT_COLOR) grid.set(at, otherHalf, paper, DEFAULT_COLOR);
  else grid.set(at, glyph, ink, paper);
}

function inkColor(color: GridColor, { colors, lightBackground }: Capabilities): GridColor {
  if (color === DEFAULT_COLOR || colors === 'none') return DEFAULT_COLOR;
  if (isThemeColor(color)) return lightBackground ? (ON_LIGHT.get(color) ?? color) : color;
  if (colors === '16') {
    const index = nearestOf16(rgbOf(color));
    return PALETTE_COLOR + (lightBackground && index > 8 && index < 15 ? index - 8 : index);
  }
  if (color >= PALETTE_COLOR) return color;
  const index = nearestOf256(color);
  return colors === '256' || paletteRgb(index) === color ? PALETTE_COLOR + index : color;
}

function fillColor(color: GridColor, capabilities: Capabilities): GridColor {
  if (color === DEFAULT_COLOR) return color;
  const { colors, lightBackground } = capabilities;
  if (colors !== 'none' && isThemeColor(color)) return color;
  if (colors === 'truecolor' || colors === '256') return inkColor(color, capabilities);
  const value = lightBackground ? ~rgbOf(color) : rgbOf(color);
  if (Math.max(red(value), green(value), blue(value)) < FAINTEST_FILL) return DEFAULT_COLOR;
  // The Linux console has no bright backgrounds.
  const index = nearestOf16(rgbOf(color));
  return PALETTE_COLOR + (index === 8 ? 7 : index % 8);
}

/** A foreground that shows on `paper`, of the same hue where the palette has one. */
function standOut(paper: GridColor): GridColor {
  if (paper > BLACK && paper < BLACK + 7) return paper + 8;
  const value = rgbOf(paper);
  const dark = luma(value) < 128;
  if (isThemeColor(paper)) return dark ? WHITE : BLACK;
  const halved = (value >> 1) & 0x7f7f7f;
  return PALETTE_COLOR + nearestOf256(dark ? halved + 0x808080 : halved);
}

function isThemeColor(color: GridColor): boolean {
  return color >= PALETTE_COLOR && color < PALETTE_COLOR + 16;
}

function rgbOf(color: GridColor): Rgb {
  return color >= PALETTE_COLOR ? paletteRgb(color - PALETTE_COLOR) : color;
}
