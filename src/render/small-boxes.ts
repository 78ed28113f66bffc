import type { Transform } from '../geometry/transform.js';
import { type ElementTable, STRAIGHT_PATH } from '../layout/element-table.js';
import { HIDDEN, type Raster, TOUCHED } from './raster.js';

/** Positions have this many bits of fraction, so that width times height is an area in the raster's own parts. */
const FRACTION_BITS = 8;
const DOT = 1 << FRACTION_BITS;

/**
 * The innermost loop of opening a large file: rectangles that touch at most two by two dots, under a transform that keeps
 * the axes. It has no branch that depends on their position, as those could not be predicted. Returns the first other row.
 */
export function paintSmallBoxes(
  raster: Raster,
  table: ElementTable,
  start: number,
  end: number,
  transform: Transform,
): number {
  const { kinds, tags, boxes, repetitionAt } = table;
  const { width, height } = raster;
  const swaps = transform.xx === 0;
  const scaleX = (swaps ? transform.xy : transform.xx) * DOT;
  const scaleY = (swaps ? transform.yx : transform.yy) * DOT;
  const shiftX = transform.dx * DOT;
  const shiftY = transform.dy * DOT;
  // Which of a box's four numbers becomes its lowest x, and its lowest y.
  const lowX = (swaps ? 1 : 0) + (scaleX > 0 ? 0 : 2);
  const lowY = (swaps ? 0 : 1) + (scaleY > 0 ? 0 : 2);
  let { words } = raster;
  let tag = -1;
  let plane = HIDDEN;
  for (let index = start; index < end; index++) {
    if (kinds[index] > STRAIGHT_PATH || repetitionAt[index] !== 0) return index;
    const left = shiftX + scaleX * boxes[index * 4 + lowX];
    const right = shiftX + scaleX * boxes[index * 4 + (lowX ^ 2)];
    const top = shiftY + scaleY * boxes[index * 4 + lowY];
    const bottom = shiftY + scaleY * boxes[index * 4 + (lowY ^ 2)];
    if (right < 0 || bottom < 0 || left >= width * DOT || top >= height * DOT) continue;
    if (left < 0 || top < 0 || right >= width * DOT || bottom >= height * DOT) return index;
    const x0 = left | 0;
    const x1 = right | 0;
    const y0 = top | 0;
    const y1 = bottom | 0;
    const column = x0 >> FRACTION_BITS;
    const row = y0 >> FRACTION_BITS;
    // 1 if it reaches into the next dot. A box of no width on a dot's border gives -1, which the shift makes 0.
    let across = ((x1 - 1) >> FRACTION_BITS) - column;
    let down = ((y1 - 1) >> FRACTION_BITS) - row;
    across &= ~(across >> 31);
    down &= ~(down >> 31);
    if ((across | down) > 1) return index;
    if (tags[index] !== tag) {
      plane = raster.plane((tag = tags[index]));
      words = raster.words;
    }
    if (plane === HIDDEN) continue;
    const farWidth = (x1 - ((column + 1) << FRACTION_BITS)) & (0 - across);
    const farHeight = (y1 - ((row + 1) << FRACTION_BITS)) & (0 - down);
    const nearWidth = x1 - x0 - farWidth;
    const nearHeight = y1 - y0 - farHeight;
    const near = plane + row * width + column;
    const far = near + (width & (0 - down));
    words[near] = (words[near] + Math.imul(nearWidth, nearHeight)) | TOUCHED;
    words[near + across] = (words[near + across] + Math.imul(farWidth, nearHeight)) | TOUCHED;
    words[far] = (words[far] + Math.imul(nearWidth, farHeight)) | TOUCHED;
    words[far + across] = (words[far + across] + Math.imul(farWidth, farHeight)) | TOUCHED;
  }
  return end;
}
