import { type Box, boxHeight, boxWidth } from '../geometry/box.js';
import type { Transform } from '../geometry/transform.js';
import { AREA_BITS, type Raster, TOUCHED, WHOLE_DOT } from './raster.js';

/** A level is the square root of the share covered, which keeps sparse layers apart. Level 0 is untouched. */
const TOP_LEVEL = 255;
export const AREA_OF_LEVEL = Int32Array.from(
  { length: TOP_LEVEL + 1 },
  (_, level) => (level / TOP_LEVEL) ** 2 * WHOLE_DOT,
);

/** Keeps what lies on the box's far edges inside the last pixel. */
const SHRINK = 1 - 1e-9;

/** A small picture of a chunk with all below it: per pixel and layer, the share covered. It spans the chunk's box. */
export class Coverage {
  readonly left: number;
  readonly bottom: number;
  readonly pixelWidth: number;
  readonly pixelHeight: number;
  readonly columns: number;
  readonly rows: number;
  readonly layers: readonly number[];
  /** Pixel by pixel, and within a pixel layer by layer. */
  readonly levels: Uint8Array;

  /** From a raster that was drawn through `Coverage.transformFor`. */
  constructor(
    box: Box,
    { width, height, layers, words }: Raster,
    /** Levels of placements drawn. */
    readonly depth: number,
  ) {
    this.left = box.left;
    this.bottom = box.bottom;
    this.pixelWidth = Math.max(boxWidth(box), 1) / width;
    this.pixelHeight = Math.max(boxHeight(box), 1) / height;
    this.columns = width;
    this.rows = height;
    this.layers = layers.slice();
    const pixels = width * height;
    const levels = (this.levels = new Uint8Array(pixels * layers.length));
    for (let slot = 0; slot < layers.length; slot++) {
      for (let from = slot * pixels, to = slot; to < levels.length; from++, to += layers.length) {
        const word = words[from];
        if (word & TOUCHED)
          levels[to] = Math.max(1, Math.min(TOP_LEVEL, Math.sqrt((word & AREA_BITS) / WHOLE_DOT) * TOP_LEVEL + 0.5));
      }
    }
  }

  static transformFor(box: Box, columns: number, rows: number): Transform {
    const xx = (columns * SHRINK) / Math.max(boxWidth(box), 1);
    const yy = (rows * SHRINK) / Math.max(boxHeight(box), 1);
    return { xx, xy: 0, yx: 0, yy, dx: 1e-10 - box.left * xx, dy: 1e-10 - box.bottom * yy };
  }
}
