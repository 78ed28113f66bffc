import { type Box, boxCorners } from '../geometry/box.js';
import type { Point } from '../geometry/point.js';
import { keepsAxes, type Transform } from '../geometry/transform.js';
import { type ElementTable, PATH, PLACEMENT, POLYGON, STRAIGHT_PATH } from '../layout/element-table.js';
import { rowBox } from '../layout/query.js';
import { paintSmallBoxes } from './small-boxes.js';
import { PolygonFiller } from './polygon-filler.js';
import { HIDDEN, type Raster } from './raster.js';
import { VisibleMembers } from './visible-members.js';

/** The share of its box that a polygon smaller than a dot is taken to cover. */
const TINY_POLYGON_FILL = 0.6;
/** Dots and points handled before the caller gets a chance to pause. */
const WORK_PER_CALL = 1e6;

const filler = new PolygonFiller();
const members = new VisibleMembers();
/** The first member of the shape in hand, in dots. */
const box = new Float64Array(4);

/** Draws a table's shapes from row `start`. Stops at a placement, at row `end`, or after much work; returns the row. */
export function paintShapes(
  raster: Raster,
  table: ElementTable,
  removed: Uint8Array | undefined,
  start: number,
  end: number,
  transform: Transform,
  weight: number,
): number {
  const { kinds, tags, boxes, repetitionAt } = table;
  const { xx, xy, yx, yy, dx, dy } = transform;
  const { width, height } = raster;
  const upright = keepsAxes(transform);
  // Which side of a box becomes its lowest x and y, as offsets into its four numbers.
  const lowXx = xx > 0 ? 0 : 2;
  const lowXy = xy > 0 ? 1 : 3;
  const lowYx = yx > 0 ? 0 : 2;
  const lowYy = yy > 0 ? 1 : 3;
  const takesSmallBoxes = upright && weight === 1 && removed === undefined;
  let work = 0;
  for (let index = start; index < end; index++) {
    if (takesSmallBoxes && (index = paintSmallBoxes(raster, table, index, end, transform)) === end) break;
    const kind = kinds[index];
    if (removed !== undefined && removed[index] === 1) continue;
    if (kind === PLACEMENT || work > WORK_PER_CALL) return index;
    if (kind > POLYGON) continue;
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
    const isTiny = x1 - x0 <= 1 && y1 - y0 <= 1;
    if (!isTiny) work += Math.min(width, x1 - x0) * Math.min(height, y1 - y0);
    if (repeated || !(isRectangle || isTiny)) {
      box[0] = x0;
      box[1] = y0;
      box[2] = x1;
      box[3] = y1;
      work += paintMembers(
        raster,
        plane,
        table,
        index,
        transform,
        weight,
        isRectangle ? 1 : isTiny ? TINY_POLYGON_FILL : 0,
      );
    } else {
      raster.setRectangle(x0, y0, x1, y1, isRectangle ? weight : weight * TINY_POLYGON_FILL);
      raster.addRectangle(plane);
    }
  }
  return end;
}

/** Each member covers `boxShare` of `box`; with 0, its outline is filled instead. Returns the work done. */
function paintMembers(
  raster: Raster,
  plane: number,
  table: ElementTable,
  index: number,
  transform: Transform,
  weight: number,
  boxShare: number,
): number {
  members.collect(table, index, transform, raster, box);
  const { offsets, count } = members;
  const heaviness = weight * members.weight;
  const outline = boxShare > 0 || count === 0 || table.kinds[index] === POLYGON ? undefined : outlineOf(table, index);
  // A path's box is rounded, so its outline may reach half a unit further.
  const slack = outline ? Math.abs(transform.xx) + Math.abs(transform.xy) : 0;
  let work = count * (5 + Math.min(raster.width, box[2] - box[0]) * Math.min(raster.height, box[3] - box[1]));
  for (let at = 0; at < count * 2; at += 2) {
    const x = offsets[at];
    const y = offsets[at + 1];
    if (boxShare > 0) {
      raster.setRectangle(box[0] + x, box[1] + y, box[2] + x, box[3] + y, heaviness * boxShare);
      raster.addRectangle(plane);
      continue;
    }
    if (outline) loadPoints(outline, transform, x, y);
    else work += loadPolygon(table, index, transform, x, y) * 10;
    filler.fill(
      raster,
      plane,
      box[0] + x - slack,
      box[1] + y - slack,
      box[2] + x + slack,
      box[3] + y + slack,
      heaviness,
    );
  }
  return Math.min(work, WORK_PER_CALL) | 0;
}

/** Outlines a box, one dot wide. */
export function strokeBox(raster: Raster, plane: number, outlined: Box, transform: Transform): void {
  loadPoints(boxCorners(outlined), transform, 0, 0);
  filler.stroke(raster, plane);
}

function outlineOf(table: ElementTable, index: number): Point[] {
  if (table.kinds[index] === PATH) return table.pathOutline(index);
  return boxCorners(rowBox(table, index));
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
