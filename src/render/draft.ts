import { luma, mix } from '../foundation/color.js';
import { invert, transformPoint } from '../geometry/transform.js';
import { BLANK, DEFAULT_COLOR, Grid } from './grid.js';
import type { Look } from './layer-style.js';
import { characterAt, DOTS_ACROSS, DOTS_DOWN, dotTransform, type Viewport } from './viewport.js';

/** A draft is soon replaced, so it is kept to a few greys in wide blocks: a small fraction of a picture's bytes. */
const BLOCK_COLUMNS = 4;
const GREY_STEP = 0.07;
const LINE_SHARE = 0.08;

/** What an earlier picture says about another view of the same cell. */
export function redrawnCoarsely(earlier: Grid, from: Viewport, to: Viewport, { background, tints }: Look): Grid {
  const grid = new Grid(to.width / DOTS_ACROSS, to.height / DOTS_DOWN);
  const toUnits = invert(dotTransform(to));
  const ink = luma(background) < 128 ? 0xffffff : 0x000000;
  for (let row = 0; row < grid.rows; row++) {
    for (let column = 0; column < grid.columns; column += BLOCK_COLUMNS) {
      const source = characterAt(
        from,
        transformPoint(toUnits, { x: (column + BLOCK_COLUMNS / 2) * DOTS_ACROSS, y: (row + 0.5) * DOTS_DOWN }),
      );
      if (source.column < 0 || source.row < 0 || source.column >= earlier.columns || source.row >= earlier.rows)
        continue;
      const at = source.row * earlier.columns + source.column;
      const tint =
        earlier.backgrounds[at] === DEFAULT_COLOR
          ? 0
          : Math.abs(luma(earlier.backgrounds[at]) - luma(background)) / 255;
      const grey = Math.ceil((tint + (earlier.glyphs[at] === BLANK ? 0 : LINE_SHARE)) / GREY_STEP) * GREY_STEP;
      if (grey === 0) continue;
      const [start, end] = [
        row * grid.columns + column,
        row * grid.columns + Math.min(grid.columns, column + BLOCK_COLUMNS),
      ];
      if (tints) grid.backgrounds.fill(mix(background, ink, Math.min(1, grey)), start, end);
      else grid.glyphs.fill('.'.charCodeAt(0), start, end);
    }
  }
  return grid;
}
