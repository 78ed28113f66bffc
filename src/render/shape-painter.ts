import { type Box, boxCorners } from '../geometry/box.js';
import type { Point } from '../geometry/point.js';
import { keepsAxes, type Transform } from '../geometry/transform.js';
import { type ElementTable, PATH, PLACEMENT, POLYGON, STRAIGHT_PATH } from '../layout/element-table.js';
import { PolygonFiller } from './polygon-filler.js';
import { HIDDEN, OUTLINED_SIZE, type Raster } from './raster.js';
import { VisibleMembers } from './visible-members.js';

/** The share of its box that a polygon smaller than a dot is taken to cover. */
const TINY_POLYGON_FILL = 0.6;
/** Dots and points handled before the caller gets a chance to pause. */
const WORK_PER_CALL = 1e6;

const filler = new PolygonFiller();
const members = new VisibleMembers();

/** Draws a table's shapes from row `start`. Stops at a placement, at the end, or after much work; returns the row. */
export function paintShapes(
  raster: Raster,
  table: ElementTable,
  removed: Uint8Array | undefined,
  start: number,
  transform: Transform,
  weight: number,
): number {
  const { kinds, tags, boxes, repetitionAt, count } = table;
  const { xx, xy, yx, yy, dx, dy } = transform;
  const { width, height } = raster;
  const upright = keepsAxes(transform);
  // Which side of a box becomes its lowest x and y, as offsets into its four numbers.
  const lowXx = xx > 0 ? 0 : 2;
  const lowXy = xy > 0 ? 1 : 3;
  const lowYx = yx > 0 ? 0 : 2;
  const lowYy = yy > 0 ? 1 : 3;
  let work = 0;
  for (let index = start; index < count; index++) {
    const kind = kinds[index];
    if (kind === PLACEMENT || work > WORK_PER_CALL) return index;
    if (kind > POLYGON || (removed !== undefined && removed[index] === 1)) continue;
    const at = index * 4;
    const x0 = dx + xx * boxes[at + lowXx] + xy * boxes[at + lowXy];
    const x1 = dx + xx * boxes[at + (lowXx ^ 2)] + xy * boxes[at + (lowXy ^ 2)];
    const y0 = dy + yx * boxes[at + lowYx] + yy * boxes[at + lowYy];
    const y1 = dy + yx * boxes[at + (lowYx ^ 2)] + yy * boxes[at + (lowYy ^ 2)];
    const repeated = repetitionAt[index] !== 0;
    if (!repeated && (x1 < 0 || y1 < 0 || x0 >= width || y0 >= height)) continue;
    const plane = raster.plane(tags[index]);
    if (plane === HIDDEN) continue;
    const isRectangle = upright && kind <= STRAIGHT_PATH;
    if (isRectangle && !repeated) {
      raster.addRectangle(plane, x0, y0, x1, y1, weight);
      if (x1 - x0 < OUTLINED_SIZE || y1 - y0 < OUTLINED_SIZE) continue;
      raster.outlineRectangle(plane, x0, y0, x1, y1);
      work += Math.min(width, x1 - x0) * Math.min(height, y1 - y0);
      continue;
    }
    if (repeated) members.collect(table, index, transform, raster, x0, y0, x1, y1);
    const copies = repeated ? members.count : 1;
    const heaviness = repeated ? weight * members.weight : weight;
    const isTiny = x1 - x0 <= 1 && y1 - y0 <= 1;
    const outline = isRectangle || isTiny || kind === POLYGON || copies === 0 ? undefined : outlineOf(table, index);
    for (let member = 0; member < copies; member++) {
      const x = repeated ? members.offsets[member * 2] : 0;
      const y = repeated ? members.offsets[member * 2 + 1] : 0;
      if (isRectangle || isTiny) {
        raster.addRectangle(
          plane,
          x0 + x,
          y0 + y,
          x1 + x,
          y1 + y,
          isRectangle ? heaviness : heaviness * TINY_POLYGON_FILL,
        );
        if (x1 - x0 >= OUTLINED_SIZE && y1 - y0 >= OUTLINED_SIZE)
          raster.outlineRectangle(plane, x0 + x, y0 + y, x1 + x, y1 + y);
        continue;
      }
      if (outline) loadPoints(outline, transform, x, y);
      else work += loadPolygon(table, index, transform, x, y) * 10;
      // A path's box is rounded, so its outline may reach half a unit further.
      const slack = outline ? Math.abs(xx) + Math.abs(xy) : 0;
      filler.fill(raster, plane, x0 + x - slack, y0 + y - slack, x1 + x + slack, y1 + y + slack, heaviness);
    }
    work += copies * (20 + Math.min(width, x1 - x0) * Math.min(height, y1 - y0));
  }
  return count;
}

/** Outlines a box, one dot wide. */
export function strokeBox(raster: Raster, plane: number, box: Box, transform: Transform): void {
  loadPoints(boxCorners(box), transform, 0, 0);
  filler.stroke(raster, plane);
}

function outlineOf(table: ElementTable, index: number): Point[] {
  if (table.kinds[index] === PATH) return table.pathOutline(index);
  const [left, bottom, right, top] = table.boxes.subarray(index * 4, index * 4 + 4);
  return boxCorners({ left, bottom, right, top });
}

function loadPoints(
  points: readonly Point[],
  { xx, xy, yx, yy, dx, dy }: Transform,
  shiftX: number,
  shiftY: number,
): void {
  filler.begin(points.length);
  for (const { x, y } of points) filler.add(xx * x + xy * y + dx + shiftX, yx * x + yy * y + dy + shiftY);
}

/** Returns the number of points. */
function loadPolygon(
  { data, pointsAt }: ElementTable,
  index: number,
  { xx, xy, yx, yy, dx, dy }: Transform,
  shiftX: number,
  shiftY: number,
): number {
  const start = pointsAt[index];
  filler.begin(data[start]);
  for (let at = start + 1, end = start + data[start] * 2; at < end; at += 2)
    filler.add(xx * data[at] + xy * data[at + 1] + dx + shiftX, yx * data[at] + yy * data[at + 1] + dy + shiftY);
  return data[start];
}
