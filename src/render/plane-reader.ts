import { AREA_BITS, EDGE, type Raster, TOUCHED, WHOLE_DOT } from './raster.js';

/** Rasters are drawn one dot larger on every side, so that each shown dot has true neighbours. */
export const MARGIN = 1;

export const FULL = 255;
const HALF = 128;

export const NO_LINE = 0;
/** Marks something thinner than half a dot. */
export const FAINT_LINE = 1;
export const FIRM_LINE = 2;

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
    for (let at = 0; at < size; at++) {
      const word = words[plane + at];
      fullness[at] = word & TOUCHED ? Math.min(FULL, (1 + ((word & AREA_BITS) * FULL) / WHOLE_DOT) | 0) : 0;
    }
    this.words = words;
    this.plane = plane;
    this.width = raster.width;
  }

  /** For a touched dot that is not in the margin. */
  lineAt(at: number): number {
    if (this.words[this.plane + at] & EDGE) return FIRM_LINE;
    const { fullness, width } = this;
    const here = fullness[at];
    const left = fullness[at - 1];
    const right = fullness[at + 1];
    const above = fullness[at - width];
    const below = fullness[at + width];
    const emptiest = Math.min(left, right, above, below);
    // Only a clear step is a contour; a texture that hovers around one half is not.
    if (here >= HALF) return emptiest < HALF && emptiest * 2 < here ? FIRM_LINE : NO_LINE;
    if (emptiest * 3 >= here) return NO_LINE;
    const ridge =
      (here >= left && here > right && Math.min(left, right) * 3 < here) ||
      (here >= above && here > below && Math.min(above, below) * 3 < here);
    return ridge || (emptiest === 0 && Math.max(left, right, above, below) <= here) ? FAINT_LINE : NO_LINE;
  }
}
