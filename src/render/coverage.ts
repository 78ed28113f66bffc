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

/** By area, in steps of 16. */
const LEVELS = Uint8Array.from(
  { length: WHOLE_DOT >> 4 },
  (_, step) => Math.sqrt((step * 16 + 8) / WHOLE_DOT) * TOP_LEVEL + 0.5,
);
const FINE_AREA = 256;

function levelOf(area: number): number {
  return area >= WHOLE_DOT
    ? TOP_LEVEL
    : area >= FINE_AREA
      ? LEVELS[area >> 4]
      : Math.max(1, (Math.sqrt(area) + 0.5) | 0);
}

const POOL_BYTES = 1 << 15;
let pool = new ArrayBuffer(0);
let pooled = 0;

/** Most coverages are tiny, and memory of their own would cost more than they do. */
function levelBytes(length: number): Uint8Array {
  if (length > POOL_BYTES / 16) return new Uint8Array(length);
  if (pooled + length > pool.byteLength) [pool, pooled] = [new ArrayBuffer(POOL_BYTES), 0];
  return new Uint8Array(pool, (pooled += length) - length, length);
}

/** A small picture of a chunk with all below it: per pixel and layer, the share covered. It spans the chunk's box. */
export class Coverage {
  constructor(
    readonly box: Box,
    readonly columns: number,
    readonly rows: number,
    readonly layers: readonly number[],
    /** Pixel by pixel, and within a pixel layer by layer. */
    readonly levels: Uint8Array,
    /** Levels of placements drawn. */
    readonly depth: number,
  ) {}

  /** From a raster that was drawn through `Coverage.transformFor`. */
  static of(box: Box, { width, height, layers, words }: Raster, depth: number): Coverage {
    const pixels = width * height;
    const levels = levelBytes(pixels * layers.length);
    for (let slot = 0; slot < layers.length; slot++) {
      for (let from = slot * pixels, to = slot; to < levels.length; from++, to += layers.length) {
        if (words[from] & TOUCHED) levels[to] = levelOf(words[from] & AREA_BITS);
      }
    }
    return new Coverage(box, width, height, layers.slice(), levels, depth);
  }

  static transformFor(box: Box, columns: number, rows: number): Transform {
    const xx = (columns * SHRINK) / Math.max(boxWidth(box), 1);
    const yy = (rows * SHRINK) / Math.max(boxHeight(box), 1);
    return { xx, xy: 0, yx: 0, yy, dx: 1e-10 - box.left * xx, dy: 1e-10 - box.bottom * yy };
  }

  /** With fewer pixels, each of which joins a whole number of these. */
  coarser(columns: number, rows: number): Coverage {
    const { levels: fine, layers } = this;
    const [across, up] = [this.columns / columns, this.rows / rows];
    const levels = levelBytes(columns * rows * layers.length);
    const rowStride = this.columns * layers.length;
    for (let to = 0, row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        for (let slot = 0; slot < layers.length; slot++, to++) {
          let area = 0;
          for (
            let start = row * up * rowStride + column * across * layers.length + slot, left = up;
            left > 0;
            left--, start += rowStride
          ) {
            for (let from = start, end = start + across * layers.length; from < end; from += layers.length)
              area += AREA_OF_LEVEL[fine[from]];
          }
          if (area > 0) levels[to] = levelOf((area / (across * up)) | 0);
        }
      }
    }
    return new Coverage(this.box, columns, rows, layers, levels, this.depth);
  }
}
