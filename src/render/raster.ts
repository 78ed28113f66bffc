/** A dot's word holds the area covered, in these parts of the dot, and two flags. */
export const WHOLE_DOT = 1 << 16;
export const AREA_BITS = (1 << 29) - 1;
/** On the outline of a shape that is large enough to have one. */
export const EDGE = 1 << 29;
/** Area without this flag is only spill from a neighbouring dot, and is not shown. */
export const TOUCHED = 1 << 30;

/** Shapes narrower than this, in dots, get no outline of their own. */
export const OUTLINED_SIZE = 3;

export const HIDDEN = -1;
const UNUSED = -2;
const HAIRLINE_AREA = WHOLE_DOT >> 2;

/** How much of each dot each layer covers: one plane per layer, added when the layer is first drawn. */
export class Raster {
  width = 0;
  height = 0;
  words = new Int32Array(0);
  /** The ids of the layers drawn, in the order of their planes. */
  readonly layers: number[] = [];
  /** By layer id + 1, since CELL_BOXES is -1. */
  private planes = new Int32Array(0);

  /** Draws only the given layers, or all. */
  reset(width: number, height: number, layerCount: number, only?: Iterable<number>): this {
    this.width = width;
    this.height = height;
    this.layers.length = 0;
    if (this.planes.length <= layerCount) this.planes = new Int32Array(layerCount + 16);
    this.planes.fill(only ? HIDDEN : UNUSED);
    for (const id of only ?? []) this.planes[id + 1] = UNUSED;
    return this;
  }

  shows(layerId: number): boolean {
    return this.planes[layerId + 1] !== HIDDEN;
  }

  /** Where a layer that has been drawn starts in `words`. */
  drawnPlane(layerId: number): number | undefined {
    const plane = this.planes[layerId + 1];
    return plane >= 0 ? plane : undefined;
  }

  /** Where the layer starts in `words`, or HIDDEN. May replace `words`. */
  plane(layerId: number): number {
    const plane = this.planes[layerId + 1];
    return plane === UNUSED ? this.addPlane(layerId) : plane;
  }

  /** In dots, x0 ≤ x1 and y0 ≤ y1. `weight` multiplies the area, for a shape that stands for several. */
  addRectangle(plane: number, x0: number, y0: number, x1: number, y1: number, weight: number): void {
    const column = x0 | 0;
    const row = y0 | 0;
    if (x0 >= 0 && y0 >= 0 && x1 <= column + 1 && y1 <= row + 1 && x0 < this.width && y0 < this.height) {
      const at = plane + row * this.width + column;
      this.words[at] =
        (this.words[at] + Math.min(WHOLE_DOT, (x1 - x0) * (y1 - y0) * weight * WHOLE_DOT + 0.5)) | TOUCHED;
    } else {
      this.addSpanningRectangle(plane, x0, y0, x1, y1, weight);
    }
  }

  /** Marks the dots that are at least half inside, which is where the covered area has its own contour. */
  outlineRectangle(plane: number, x0: number, y0: number, x1: number, y1: number): void {
    const { width, height, words } = this;
    const left = Math.max(-1, Math.round(x0));
    const top = Math.max(-1, Math.round(y0));
    const right = Math.min(width, Math.round(x1) - 1);
    const bottom = Math.min(height, Math.round(y1) - 1);
    if (left >= width || top >= height || right < 0 || bottom < 0) return;
    for (let x = Math.max(0, left); x <= right && x < width; x++) {
      if (top >= 0) words[plane + top * width + x] |= EDGE | TOUCHED;
      if (bottom < height) words[plane + bottom * width + x] |= EDGE | TOUCHED;
    }
    for (let y = Math.max(0, top); y <= bottom && y < height; y++) {
      if (left >= 0) words[plane + y * width + left] |= EDGE | TOUCHED;
      if (right < width) words[plane + y * width + right] |= EDGE | TOUCHED;
    }
  }

  /** One dot of a line that has no width. */
  addHairlineDot(plane: number, x: number, y: number): void {
    const at = plane + y * this.width + x;
    this.words[at] = (this.words[at] + HAIRLINE_AREA) | TOUCHED | EDGE;
  }

  private addSpanningRectangle(plane: number, x0: number, y0: number, x1: number, y1: number, weight: number): void {
    const { width, height, words } = this;
    if (x1 < 0 || y1 < 0 || x0 >= width || y0 >= height) return;
    const left = Math.max(x0, 0);
    const top = Math.max(y0, 0);
    const right = Math.min(x1, width);
    const bottom = Math.min(y1, height);
    const first = left | 0;
    const last = Math.max(first, Math.ceil(right) - 1) | 0;
    const firstShare = Math.min(right, first + 1) - left;
    const lastShare = right - last;
    const lastRow = Math.max(top | 0, Math.ceil(bottom) - 1) | 0;
    for (let row = top | 0; row <= lastRow; row++) {
      const area = Math.min(4, (Math.min(bottom, row + 1) - Math.max(top, row)) * weight) * WHOLE_DOT;
      const start = plane + row * width;
      words[start + first] = (words[start + first] + ((area * firstShare + 0.5) | 0)) | TOUCHED;
      if (last === first) continue;
      const whole = (area + 0.5) | 0;
      for (let at = start + first + 1; at < start + last; at++) words[at] = (words[at] + whole) | TOUCHED;
      words[start + last] = (words[start + last] + ((area * lastShare + 0.5) | 0)) | TOUCHED;
    }
  }

  private addPlane(layerId: number): number {
    const size = this.width * this.height;
    const start = this.layers.length * size;
    if (start + size > this.words.length) {
      const words = new Int32Array(Math.max(start * 1.5 + size * 8, 4096) | 0);
      words.set(this.words.subarray(0, start));
      this.words = words;
    } else {
      this.words.fill(0, start, start + size);
    }
    this.layers.push(layerId);
    return (this.planes[layerId + 1] = start);
  }
}
