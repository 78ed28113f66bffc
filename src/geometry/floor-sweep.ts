import type { Task } from '../foundation/task.js';
import { type Point, samePoint } from './point.js';
import type { Polygon } from './polygon.js';
import { POINTS_PER_STEP } from './rings.js';
import { countLeading, sweepOrder, turn } from './turn.js';

const PIVOT_SAMPLES = 31;

/** A point of a ring, and the edge that leaves it. */
export interface Corner extends Point {
  readonly ring: Polygon;
  readonly index: number;
}

/** What a corner sees when it looks down through the inside of its polygon. */
export interface Sighting {
  readonly corner: Corner;
  /** The start of the edge straight below. */
  readonly floor: Corner;
  /** An earlier corner in plain view. The lines to these never cross each other. */
  readonly neighbour: Corner;
}

/** An edge with the inside above it. */
interface Floor {
  readonly start: Corner;
  readonly end: Point;
  latest: Corner;
}

export const pointAfter = ({ ring, index }: Corner): Point => ring[(index + 1) % ring.length];
const pointBefore = ({ ring, index }: Corner): Point => ring[(index || ring.length) - 1];

/** Reports, from left to right, every corner that has the inside of the rings below it. */
export function* sweepFloors(rings: readonly Polygon[], report: (sighting: Sighting) => void): Task<void> {
  const corners: Corner[] = [];
  for (const ring of rings) {
    for (const [index, { x, y }] of ring.entries()) {
      if (corners.push({ x, y, ring, index }) % POINTS_PER_STEP === 0) yield;
    }
  }
  const floors: Floor[] = [];
  const unsorted = [corners];
  for (let batch = unsorted.pop(); batch; batch = unsorted.pop()) {
    yield;
    if (batch.length > POINTS_PER_STEP) {
      const stride = Math.floor(batch.length / PIVOT_SAMPLES);
      const pivot = batch.filter((_, at) => at % stride === 0).sort(sweepOrder)[PIVOT_SAMPLES >> 1];
      const [earlier, same, later]: Corner[][] = [[], [], []];
      for (const corner of batch) {
        const order = sweepOrder(corner, pivot);
        (order < 0 ? earlier : order > 0 ? later : same).push(corner);
      }
      if (same.length < batch.length) {
        unsorted.push(later, same, earlier);
        continue;
      }
    }
    batch.sort(sweepOrder);
    for (let first = 0, last = 0; first < batch.length; first = last) {
      while (last < batch.length && samePoint(batch[first], batch[last])) last++;
      passPoint(floors, batch.slice(first, last), report);
    }
  }
}

/** Moves the sweep past the corners that lie on one point. */
function passPoint(floors: Floor[], corners: readonly Corner[], report: (sighting: Sighting) => void): void {
  const point = corners[0];
  const below = countLeading(floors, ({ start, end }) => turn(start, end, point) > 0);
  for (const corner of corners) {
    if (sweepOrder(pointBefore(corner), point) >= 0) continue;
    const endsHere = ({ end }: Floor): boolean => samePoint(end, point);
    floors.splice(below < floors.length && endsHere(floors[below]) ? below : floors.findIndex(endsHere), 1);
  }
  const through = floors.at(below);
  const touched = through && turn(through.start, through.end, point) === 0 ? through : undefined;
  for (const corner of corners) {
    const [before, after] = [pointBefore(corner), pointAfter(corner)];
    const reflex = turn(before, point, after) < 0;
    const [arrivesLeftward, leavesLeftward] = [sweepOrder(before, point) > 0, sweepOrder(after, point) < 0];
    if (arrivesLeftward === leavesLeftward ? !leavesLeftward : !reflex) continue;
    const floor: Floor | undefined = reflex && touched ? touched : floors[below - 1];
    if (!floor) continue;
    report({ corner, floor: floor.start, neighbour: floor.latest });
    floor.latest = corner;
  }
  for (const start of corners) {
    const end = pointAfter(start);
    if (sweepOrder(start, end) >= 0) continue;
    let at = below;
    const isLower = (floor: Floor): boolean =>
      turn(floor.start, floor.end, point) === 0 && turn(floor.start, floor.end, end) > 0;
    while (at < floors.length && isLower(floors[at])) at++;
    floors.splice(at, 0, { start, end, latest: start });
  }
}
