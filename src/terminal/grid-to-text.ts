import { WIDE_TAIL, type Grid } from '../render/grid.js';
import { adaptGrid } from './adapt-grid.js';
import type { Capabilities } from './capabilities.js';
import { Pen } from './style-codes.js';

/** A full-width line per row, each ending in a newline. Without colours there is no escape code at all. */
export function gridToText(grid: Grid, capabilities: Capabilities): string {
  const adapted = adaptGrid(grid, capabilities);
  const pen = new Pen();
  let text = '';
  adapted.glyphs.forEach((glyph, at) => {
    if (capabilities.colors !== 'none') text += pen.take(adapted, at);
    if (glyph !== WIDE_TAIL) text += String.fromCodePoint(glyph);
    if ((at + 1) % grid.columns === 0) text += `${pen.reset()}\n`;
  });
  return text;
}
