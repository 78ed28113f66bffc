/** A dot's word holds the area covered, in these parts of the dot, and two flags. */
export const WHOLE_DOT = 1 << 16;
export const AREA_BITS = (1 << 26) - 1;
/** On the outline of a shape that is large enough to have one. */
export const EDGE = 1 << 26;
/** Area without this flag is only spill from a neighbouring dot, and is not shown. */
export const TOUCHED = 1 << 27;

/** Shapes narrower than this, in dots, get no outline of their own. */
export const OUTLINED_SIZE = 3;

export const HIDDEN = -1;
const UNUSED = -2;
const X0 = 0;
const Y0 = 1;
const X1 = 2;
const Y1 = 3;
const WEIGHT = 4;
/** A rectangle that ends this close to the start of a dot does not touch it. */
const SLIVER = 1e-9;
/** Keeps a heavy shape's area from running into the flags. */
export const MOST_WEIGHT = 16;
const HAIRLINE_AREA = WHOLE_DOT >> 2;

/** How much of each dot each layer covers: one plane per layer, added when the layer is first drawn. */
export class Raster {
  width = 0;
  height = 0;
  words = new Int32Array(0);
  /** The ids of the layers drawn, in the order of their planes. */
  readonly layers: number[] = [];
  /** Whether large shapes get outlines. A raster that is only measured needs none. */
  outlines = true;
  /** How many arrays were drawn whose members lie over each other many times. */
  piles = 0;
  /** Handed over here, since fractions passed as arguments would each be allocated. */
  private readonly rectangle = new Float64Array(5);
  /** By layer id + 1, since CELL_BOXES is -1. */
  private planes = new Int32Array(0);

  /** Draws only the given layers, or all. */
  reset(width: number, height: number, layerCount: number, only?: Iterable<number>): this {
    this.width = width;
    this.height = height;
    this.layers.length = 0;
    this.piles = 0;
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

  /** Adds `rectangle`, and outlines it if it is large. */
  addRectangle(plane: number): void {
    const { width, height, words, rectangle } = this;
    if (rectangle[X1] < 0 || rectangle[Y1] < 0 || rectangle[X0] >= width || rectangle[Y0] >= height) return;
    const left = rectangle[X0] > 0 ? rectangle[X0] : 0;
    const top = rectangle[Y0] > 0 ? rectangle[Y0] : 0;
    const right = rectangle[X1] < width ? rectangle[X1] : width;
    const bottom = rectangle[Y1] < height ? rectangle[Y1] : height;
    const first = left | 0;
    const firstRow = top | 0;
    const last = right > first + 1 ? (right - SLIVER) | 0 : first;
    const lastRow = bottom > firstRow + 1 ? (bottom - SLIVER) | 0 : firstRow;
    const firstShare = (last === first ? right : first + 1) - left;
    const lastShare = right - last;
    for (let row = firstRow; row <= lastRow; row++) {
      const share = ((row === lastRow ? bottom : row + 1) - (row === firstRow ? top : row)) * rectangle[WEIGHT];
      const area = (share < MOST_WEIGHT ? share : MOST_WEIGHT) * WHOLE_DOT;
      const start = plane + row * width;
      words[start + first] = (words[start + first] + ((area * firstShare + 0.5) | 0)) | TOUCHED;
      if (last === first) continue;
      const whole = (area + 0.5) | 0;
      for (let at = start + first + 1; at < start + last; at++) words[at] = (words[at] + whole) | TOUCHED;
      words[start + last] = (words[start + last] + ((area * lastShare + 0.5) | 0)) | TOUCHED;
    }
    if (
      this.outlines &&
      rectangle[X1] - rectangle[X0] >= OUTLINED_SIZE &&
      rectangle[Y1] - rectangle[Y0] >= OUTLINED_SIZE
    )
      this.outlineRectangle(plane);
  }

  /** `weight` multiplies the area, for a shape that stands for several. */
  setRectangle(x0: number, y0: number, x1: number, y1: number, weight: number): void {
    const { rectangle } = this;
    rectangle[X0] = x0;
    rectangle[Y0] = y0;
    rectangle[X1] = x1;
    rectangle[Y1] = y1;
    rectangle[WEIGHT] = weight;
  }

  /** Marks the dots that are at least half inside, which is where the covered area has its own contour. */
  private outlineRectangle(plane: number): void {
    const { width, height, words, rectangle } = this;
    const left = Math.max(-1, Math.round(rectangle[X0]));
    const top = Math.max(-1, Math.round(rectangle[Y0]));
    const right = Math.min(width, Math.round(rectangle[X1]) - 1);
    const bottom = Math.min(height, Math.round(rectangle[Y1]) - 1);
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

  private addPlane(layerId: number): number {
    const size = this.width * this.height;
    const start = this.layers.length * size;
    if (start + size > this.words.length) {
      const words = new Int32Array(Math.max(start * 1.5 + size * 8, 4096) | 0);
      words.set(this.words.subarray(0, start));
      this.words = words;
    } else if (size > 64) {
      this.words.fill(0, start, start + size);
    } else {
      for (let at = start; at < start + size; at++) this.words[at] = 0;
    }
    this.layers.push(layerId);
    return (this.planes[layerId + 1] = start);
  }
}
