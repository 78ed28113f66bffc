import { boxHeight, boxWidth } from '../geometry/box.js';
import { invert, type Transform, transformBox } from '../geometry/transform.js';
import { AREA_OF_LEVEL, type Coverage } from './coverage.js';
import { HIDDEN, type Raster, TOUCHED, WHOLE_DOT } from './raster.js';
import type { Ink } from './stamper.js';

/** A pixel narrower than this, in dots, is taken for a point. */
const POINT_SIZE = 0.2;
/** A coverage with more pixels is clipped to the raster before it is walked. */
const CLIPPED_PIXELS = 64;
const MOST_SHARE = 4;

const once = new Float64Array(2);

/**
 * A coverage made ready for one raster in one pose. A pixel touches the dot under its centre and spills area into those
 * it overlaps, so nothing strays and no moiré appears.
 */
export class Sprite implements Ink {
  readonly cost: number;
  private readonly planes: number[];
  /** From a pixel's column and row to its centre in dots, for the origin at 0,0. */
  private readonly toDots: Transform;

  constructor(
    private readonly coverage: Coverage,
    private readonly raster: Raster,
    private readonly transform: Transform,
  ) {
    const { box, columns, rows } = coverage;
    const pixelWidth = Math.max(boxWidth(box), 1) / columns;
    const pixelHeight = Math.max(boxHeight(box), 1) / rows;
    const { xx, xy, yx, yy } = transform;
    const x = box.left + pixelWidth / 2;
    const y = box.bottom + pixelHeight / 2;
    this.toDots = {
      xx: xx * pixelWidth,
      xy: xy * pixelHeight,
      yx: yx * pixelWidth,
      yy: yy * pixelHeight,
      dx: xx * x + xy * y,
      dy: yx * x + yy * y,
    };
    this.cost = columns * rows;
    this.planes = coverage.layers.map((layer) => raster.plane(layer));
  }

  /** Where its transform puts it. */
  drawOnce(weight: number): void {
    once[0] = this.transform.dx;
    once[1] = this.transform.dy;
    this.draw(once, 1, weight);
  }

  draw(origins: Float64Array, count: number, weight: number): void {
    const { planes, toDots } = this;
    const { levels, columns, rows } = this.coverage;
    const { words, width, height } = this.raster;
    const { xx, xy, yx, yy } = toDots;
    const layerCount = planes.length;
    const spanX = Math.abs(xx) + Math.abs(xy);
    const spanY = Math.abs(yx) + Math.abs(yy);
    const share = (Math.min(MOST_SHARE, Math.abs(xx * yy - xy * yx) * weight) * WHOLE_DOT) | 0;
    const spills = spanX > POINT_SIZE || spanY > POINT_SIZE;
    const perSpanX = 256 / spanX;
    const perSpanY = 256 / spanY;
    for (let origin = 0; origin < count * 2; origin += 2) {
      const startX = origins[origin] + toDots.dx;
      const startY = origins[origin + 1] + toDots.dy;
      let firstColumn = 0;
      let lastColumn = columns - 1;
      let firstRow = 0;
      let lastRow = rows - 1;
      if (columns * rows > CLIPPED_PIXELS) {
        const seen = transformBox(invert({ xx, xy, yx, yy, dx: startX, dy: startY }), {
          left: 0,
          bottom: 0,
          right: width,
          top: height,
        });
        firstColumn = Math.min(columns, Math.max(0, seen.left)) | 0;
        lastColumn = Math.max(-1, Math.min(lastColumn, seen.right + 1)) | 0;
        firstRow = Math.min(rows, Math.max(0, seen.bottom)) | 0;
        lastRow = Math.max(-1, Math.min(lastRow, seen.top + 1)) | 0;
      }
      for (let row = firstRow; row <= lastRow; row++) {
        for (let column = firstColumn; column <= lastColumn; column++) {
          const x = startX + column * xx + row * xy;
          const y = startY + column * yx + row * yy;
          if (!(x >= 0 && y >= 0 && x < width && y < height)) continue;
          const dotX = x | 0;
          const dotY = y | 0;
          const dot = dotY * width + dotX;
          const from = (row * columns + column) * layerCount;
          // The parts, out of 256, that lie in the nearer neighbour along each axis.
          let partX = 0;
          let partY = 0;
          let besideX = 0;
          let besideY = 0;
          if (spills) {
            const inX = x - dotX;
            const inY = y - dotY;
            const spillX = 128 - (inX < 0.5 ? inX : 1 - inX) * perSpanX;
            const spillY = 128 - (inY < 0.5 ? inY : 1 - inY) * perSpanY;
            if (spillX >= 1 && (inX < 0.5 ? dotX > 0 : dotX < width - 1)) {
              partX = spillX | 0;
              besideX = inX < 0.5 ? -1 : 1;
            }
            if (spillY >= 1 && (inY < 0.5 ? dotY > 0 : dotY < height - 1)) {
              partY = spillY | 0;
              besideY = inY < 0.5 ? -width : width;
            }
          }
          for (let slot = 0; slot < layerCount; slot++) {
            const level = levels[from + slot];
            const plane = planes[slot];
            if (level === 0 || plane === HIDDEN) continue;
            const at = plane + dot;
            let area = (Math.imul(AREA_OF_LEVEL[level] >> 4, share) + 2048) >> 12;
            if (partY !== 0) {
              const far = Math.imul(area, partY) >> 8;
              const farBeside = Math.imul(far, partX) >> 8;
              words[at + besideY] += far - farBeside;
              words[at + besideY + besideX] += farBeside;
              area -= far;
            }
            if (partX !== 0) {
              const beside = Math.imul(area, partX) >> 8;
              words[at + besideX] += beside;
              area -= beside;
            }
            words[at] = (words[at] + area) | TOUCHED;
          }
        }
      }
    }
  }
}
