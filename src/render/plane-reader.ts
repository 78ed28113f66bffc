import { EDGE, type Raster, TOUCHED } from './raster.js';

/** Rasters are drawn one dot larger on every side, so that each shown dot has true neighbours. */
export const MARGIN = 1;

/** How full a dot is: 0 if it is untouched, else 1 to FULL. */
export const FULL = 127;

export const NO_LINE = 0;
/**
 * The ridge of something thinner than half a dot. The border of the area that a layer covers is 0x01, and a shape's
 * outline within that area, where it meets another shape, is both.
 */
export const FAINT_LINE = 0x10;

// A screen has over a million dots across its layers, so they are worked on four at a time, a byte each in one word.
// A comparison leaves its answer in each byte's top bit.
const TOPS = 0x80808080 | 0;
const VALUES = 0x7f7f7f7f;

const atLeast = (a: number, b: number): number => ((a | TOPS) - b) | 0;

const DROPPED_BITS = 9;
const KEPT_BITS = (TOUCHED >> 8) - 1;

/** A dot's fullness, with its EDGE flag in the top bit, by the upper bits of its word. */
function byteTable(): Uint8Array {
  const table = new Uint8Array(KEPT_BITS + 1);
  for (const flag of [0, EDGE]) {
    const start = (TOUCHED | flag) >> DROPPED_BITS;
    const top = flag ? 0x80 : 0;
    table.fill(FULL | top, start, start + (EDGE >> DROPPED_BITS));
    for (let area = 0; area < FULL; area++) table[start + area] = (area + 1) | top;
  }
  return table;
}

/** Reads one layer of a raster as how full each dot is, and finds the dots that outline it. */
export class PlaneReader {
  private dots = new DataView(new ArrayBuffer(0));
  private width = 0;
  private readonly bytes = byteTable();

  read({ words, width, height }: Raster, plane: number): void {
    const size = width * height;
    if (this.dots.byteLength < size + 8) this.dots = new DataView(new ArrayBuffer(size + 8));
    const { dots, bytes } = this;
    for (let at = 0; at < size - 3; at += 4) {
      const a = bytes[(words[plane + at] >> DROPPED_BITS) & KEPT_BITS];
      const b = bytes[(words[plane + at + 1] >> DROPPED_BITS) & KEPT_BITS];
      const c = bytes[(words[plane + at + 2] >> DROPPED_BITS) & KEPT_BITS];
      const d = bytes[(words[plane + at + 3] >> DROPPED_BITS) & KEPT_BITS];
      dots.setInt32(at, a | (b << 8) | (c << 16) | (d << 24), true);
    }
    for (let at = size & ~3; at < size; at++) dots.setUint8(at, bytes[(words[plane + at] >> DROPPED_BITS) & KEPT_BITS]);
    this.width = width;
  }

  /** Of the four dots from `at` on, the first in the lowest byte. */
  fullness(at: number): number {
    return this.dots.getInt32(at, true) & VALUES;
  }

  /** The kind of line that each of those four is on. They must not be in the margin. */
  lines(at: number): number {
    const { dots, width } = this;
    const flagged = dots.getInt32(at, true);
    const here = flagged & VALUES;
    const left = dots.getInt32(at - 1, true) & VALUES;
    const right = dots.getInt32(at + 1, true) & VALUES;
    const above = dots.getInt32(at - width, true) & VALUES;
    const below = dots.getInt32(at + width, true) & VALUES;
    const half = (here << 1) & TOPS;
    const halfBytes = (half - (half >>> 7)) | 0;
    // Only a clear step is a line: down to half of a dot that is half full, or to about a third of an emptier one.
    const third = ((((here + 0x03030303) | 0) >>> 2) & 0x3f3f3f3f) + ((here >>> 4) & 0x07070707);
    const limit = ((here >>> 1) & 0x3f3f3f3f & halfBytes) | (third & ~halfBytes);
    const stepsAcross = ~(atLeast(left, limit) & atLeast(right, limit));
    const stepsDown = ~(atLeast(above, limit) & atLeast(below, limit));
    const ridge =
      (stepsAcross & atLeast(here, left) & atLeast(here, right)) |
      (stepsDown & atLeast(here, above) & atLeast(here, below));
    const inside = (left & right & above & below) << 1;
    const firm = (flagged | (half & (stepsAcross | stepsDown))) & TOPS;
    const faint = ((flagged & inside) | (~flagged & ~half & ridge)) & TOPS;
    return (firm >>> 7) | (faint >>> 3);
  }
}
