import Flatbush from 'flatbush';
import type { Task } from '../foundation/task.js';
import { boxAround } from './box.js';
import type { Point } from './point.js';
import { isOrthogonal, type Polygon } from './polygon.js';
import { POINTS_PER_STEP, type Ring, traceRings } from './rings.js';
import { turn } from './turn.js';

const POINTS_PER_INDEX = 16_384;

/** Slanting edges often meet on halves. Rounding a little off centre keeps noise there from deciding the way. */
const BIAS: Point = { x: 0.013, y: 0.031 };

export const isOnGrid = ({ x, y }: Point): boolean => Number.isInteger(x) && Number.isInteger(y);

const nearestGridPoint = ({ x, y }: Point): Point => ({ x: Math.round(x + BIAS.x) + 0, y: Math.round(y + BIAS.y) + 0 });

/**
 * Rounds rings to the grid. An edge that passes a corner within half a unit is led through it, so that none cross.
 * If nothing needs rounding, edges only gain a point where a corner touches them.
 */
export function* snapRings(rings: Ring[]): Task<Ring[]> {
  const onGrid = rings.every((ring) => ring.every(isOnGrid));
  if (onGrid && rings.every(isOrthogonal)) return rings;
  const passes = onGrid ? passesPoint : passesSquare;
  const indexes = yield* indexCorners(rings);
  const snapped: Ring[] = [];
  let steps = 0;
  for (const ring of rings) {
    const route: Ring = [];
    let from = ring[ring.length - 1];
    for (const to of ring) {
      for (const corner of cornersPassed(indexes, from, to, passes)) route.push(corner);
      route.push(nearestGridPoint(to));
      from = to;
      if (++steps % (POINTS_PER_STEP / 8) === 0) yield;
    }
    snapped.push(route);
  }
  return yield* traceRings(snapped);
}

interface CornerIndex {
  readonly corners: readonly Point[];
  readonly tree: Flatbush;
}

/** Several small trees, as building one cannot be paused. */
function* indexCorners(rings: readonly Polygon[]): Task<CornerIndex[]> {
  const indexes: CornerIndex[] = [];
  let corners: Point[] = [];
  const flush = (): void => {
    const tree = new Flatbush(corners.length);
    for (const { x, y } of corners) tree.add(x, y, x, y);
    tree.finish();
    indexes.push({ corners, tree });
    corners = [];
  };
  for (const ring of rings) {
    for (const point of ring) {
      if (corners.length === POINTS_PER_INDEX) {
        flush();
        yield;
      }
      corners.push(nearestGridPoint(point));
    }
  }
  flush();
  return indexes;
}

function cornersPassed(indexes: readonly CornerIndex[], from: Point, to: Point, passes: typeof passesPoint): Point[] {
  const reach = boxAround([nearestGridPoint(from), nearestGridPoint(to)]);
  const passed: Point[] = [];
  for (const { corners, tree } of indexes) {
    if (tree.minX > reach.right || tree.maxX < reach.left || tree.minY > reach.top || tree.maxY < reach.bottom)
      continue;
    for (const at of tree.search(reach.left, reach.bottom, reach.right, reach.top)) {
      if (passes(from, to, corners[at])) passed.push(corners[at]);
    }
  }
  return passed.sort((a, b) => (a.x - b.x) * (to.x - from.x) + (a.y - b.y) * (to.y - from.y));
}

const passesPoint = (from: Point, to: Point, corner: Point): boolean => turn(from, to, corner) === 0;

/** Whether the line passes through the square of points that round to `corner`. */
function passesSquare(from: Point, to: Point, corner: Point): boolean {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const across = dx * (corner.y - from.y - BIAS.y) - dy * (corner.x - from.x - BIAS.x);
  return Math.abs(across) <= (Math.abs(dx) + Math.abs(dy)) / 2;
}
