import { AREA_BITS, EDGE, type Raster, TOUCHED, WHOLE_DOT } from './raster.js';

/** Rasters are drawn one dot larger on every side, so that each shown dot has true neighbours. */
export const MARGIN = 1;

export const FULL = 255;
const HALF = 128;

export const NO_LINE = 0;
/** The ridge of something thinner than half a dot. */
export const FAINT_LINE = 1;
/** The border of the area that a layer covers. */
export const FIRM_LINE = 2;
/** A shape's outline within that area, where it meets another shape. */
export const SEAM = 3;

/** Reads one layer of a raster as how full each dot is, and finds the dots that outline it. */
export class PlaneReader {
  /** 0 for an untouched dot, else 1 to FULL. */
  fullness = new Uint8Array(0);
  private words = new Int32Array(0);
  private plane = 0;
  private width = 0;

  read(raster: Raster, plane: number): void {
    const size = raster.width * raster.height;
    if (this.fullness.length < size) this.fullness = new Uint8Array(size);
    const { fullness } = this;
    const { words } = raster;
    fullness.fill(0, 0, size);
    for (let at = 0; at < size; at++) {
      const word = words[plane + at];
      if ((word & TOUCHED) === 0) continue;
      const area = word & AREA_BITS;
      fullness[at] = area >= WHOLE_DOT - 256 ? FULL : 1 + (area >> 8);
    }
    this.words = words;
    this.plane = plane;
    this.width = raster.width;
  }

  /** For a touched dot that is not in the margin. */
  lineAt(at: number): number {
    const { fullness, width } = this;
    const here = fullness[at];
    const left = fullness[at - 1];
    const right = fullness[at + 1];
    const above = fullness[at - width];
    const below = fullness[at + width];
    const emptiestAcross = left < right ? left : right;
    const emptiestDown = above < below ? above : below;
    const emptiest = emptiestAcross < emptiestDown ? emptiestAcross : emptiestDown;
    if ((this.words[this.plane + at] & EDGE) !== 0) return emptiest < HALF ? FIRM_LINE : SEAM;
    // Only a clear step is a line; a texture that varies a little is not.
    if (here >= HALF) return emptiest * 2 < here ? FIRM_LINE : NO_LINE;
    if (emptiest * 3 >= here) return NO_LINE;
    const ridge =
      (here >= left && here > right && emptiestAcross * 3 < here) ||
      (here >= above && here > below && emptiestDown * 3 < here);
    return ridge || (emptiest === 0 && left <= here && right <= here && above <= here && below <= here)
      ? FAINT_LINE
      : NO_LINE;
  }
}
