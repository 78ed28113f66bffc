import { type Box, boxHeight, boxWidth } from '../geometry/box.js';
import { invert, type Transform, transformBox } from '../geometry/transform.js';
import { AREA_BITS, HIDDEN, type Raster, TOUCHED, WHOLE_DOT } from './raster.js';

/** A level is the square root of the share covered, which keeps sparse layers apart. Level 0 is untouched. */
const TOP_LEVEL = 255;
const AREA_OF_LEVEL = Float32Array.from({ length: TOP_LEVEL + 1 }, (_, level) => (level / TOP_LEVEL) ** 2 * WHOLE_DOT);

/** Keeps what lies on the box's far edges inside the last pixel. */
const SHRINK = 1 - 1e-9;

let planes = new Int32Array(64);

/** A small picture of a chunk with all below it: per pixel and layer, the share covered. It spans the chunk's box. */
export class Coverage {
  private readonly left: number;
  private readonly bottom: number;
  private readonly pixelWidth: number;
  private readonly pixelHeight: number;
  readonly columns: number;
  readonly rows: number;
  private readonly layers: readonly number[];
  /** Pixel by pixel, and within a pixel layer by layer. */
  private readonly levels: Uint8Array;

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

  /**
   * Adds the picture to a raster, with `turn`'s rotation and scale and the origin at dot `dx`,`dy`. A pixel touches
   * the dot under its centre and spills area into those it overlaps, so nothing strays and no moiré appears.
   */
  drawOn(raster: Raster, turn: Transform, dx: number, dy: number, weight: number): void {
    const { layers, levels, columns, rows, pixelWidth, pixelHeight } = this;
    const layerCount = layers.length;
    if (planes.length < layerCount) planes = new Int32Array(layerCount * 2);
    const slots = planes;
    for (let slot = 0; slot < layerCount; slot++) slots[slot] = raster.plane(layers[slot]);
    const { words, width, height } = raster;
    const acrossX = turn.xx * pixelWidth;
    const acrossY = turn.yx * pixelWidth;
    const upX = turn.xy * pixelHeight;
    const upY = turn.yy * pixelHeight;
    const spanX = Math.abs(acrossX) + Math.abs(upX);
    const spanY = Math.abs(acrossY) + Math.abs(upY);
    const share = Math.min(4, Math.abs(acrossX * upY - acrossY * upX) * weight);
    const startX = dx + turn.xx * this.left + turn.xy * this.bottom + (acrossX + upX) / 2;
    const startY = dy + turn.yx * this.left + turn.yy * this.bottom + (acrossY + upY) / 2;
    let firstColumn = 0;
    let lastColumn = columns - 1;
    let firstRow = 0;
    let lastRow = rows - 1;
    if (columns * rows > 64) {
      const toPixels = invert({ xx: acrossX, xy: upX, yx: acrossY, yy: upY, dx: startX, dy: startY });
      const seen = transformBox(toPixels, { left: 0, bottom: 0, right: width, top: height });
      firstColumn = Math.max(0, Math.floor(seen.left));
      lastColumn = Math.min(lastColumn, Math.ceil(seen.right));
      firstRow = Math.max(0, Math.floor(seen.bottom));
      lastRow = Math.min(lastRow, Math.ceil(seen.top));
    }
    const magnified = spanX > 1.5 || spanY > 1.5;
    for (let row = firstRow; row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) {
        const x = startX + column * acrossX + row * upX;
        const y = startY + column * acrossY + row * upY;
        const from = (row * columns + column) * layerCount;
        if (magnified) {
          this.drawMagnifiedPixel(raster, from, x, y, spanX / 2, spanY / 2);
          continue;
        }
        if (!(x >= 0 && y >= 0 && x < width && y < height)) continue;
        const dotX = x | 0;
        const dotY = y | 0;
        const sideX = x - dotX < 0.5 ? -1 : 1;
        const sideY = y - dotY < 0.5 ? -1 : 1;
        const spillX = dotX + sideX < 0 || dotX + sideX >= width ? 0 : 0.5 - (0.5 - Math.abs(x - dotX - 0.5)) / spanX;
        const spillY = dotY + sideY < 0 || dotY + sideY >= height ? 0 : 0.5 - (0.5 - Math.abs(y - dotY - 0.5)) / spanY;
        const dot = dotY * width + dotX;
        if (!(spillX > 0.01 || spillY > 0.01)) {
          for (let slot = 0; slot < layerCount; slot++) {
            const level = levels[from + slot];
            if (level === 0 || slots[slot] === HIDDEN) continue;
            const at = slots[slot] + dot;
            words[at] = (words[at] + ((AREA_OF_LEVEL[level] * share + 0.5) | 0)) | TOUCHED;
          }
          continue;
        }
        const besideX = spillX > 0 ? sideX : 0;
        const besideY = spillY > 0 ? sideY * width : 0;
        const partX = spillX > 0 ? (spillX * 256) | 0 : 0;
        const partY = spillY > 0 ? (spillY * 256) | 0 : 0;
        for (let slot = 0; slot < layerCount; slot++) {
          const level = levels[from + slot];
          if (level === 0 || slots[slot] === HIDDEN) continue;
          const at = slots[slot] + dot;
          const area = (AREA_OF_LEVEL[level] * share + 0.5) | 0;
          const far = (area * partY) >> 8;
          const nearBeside = ((area - far) * partX) >> 8;
          const farBeside = (far * partX) >> 8;
          words[at] = (words[at] + area - far - nearBeside) | TOUCHED;
          words[at + besideX] += nearBeside;
          words[at + besideY] += far - farBeside;
          words[at + besideY + besideX] += farBeside;
        }
      }
    }
  }

  /** Only drafts use a picture that is coarser than the raster. */
  private drawMagnifiedPixel(
    raster: Raster,
    from: number,
    x: number,
    y: number,
    halfWidth: number,
    halfHeight: number,
  ): void {
    for (let slot = 0; slot < this.layers.length; slot++) {
      const level = this.levels[from + slot];
      if (level !== 0 && planes[slot] !== HIDDEN)
        raster.addRectangle(
          planes[slot],
          x - halfWidth,
          y - halfHeight,
          x + halfWidth,
          y + halfHeight,
          AREA_OF_LEVEL[level] / WHOLE_DOT,
        );
    }
  }
}
