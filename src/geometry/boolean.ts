import type { Task } from '../foundation/task.js';
import { boxAround } from './box.js';
import type { BooleanOperation } from './clipper.js';
import { solidContours } from './contours.js';
import { direction, offset } from './heading.js';
import { distance, type Point } from './point.js';
import { isOrthogonal, type Polygon, signedArea } from './polygon.js';
import { ringsToPolygons } from './split.js';
import { clipInTiles, type Contour, contourOf } from './tiles.js';

/** Within the 8,191 points that a GDSII record holds. */
const MAX_RESULT_POINTS = 8000;

/**
 * Input is on the grid, and may wind either way, overlap and have cut lines. Results are on the grid, run
 * counter-clockwise, do not overlap, and have their holes tied in by cut lines.
 */
export function* booleanOp(operation: BooleanOperation, a: readonly Polygon[], b: readonly Polygon[]): Task<Point[][]> {
  const rings = yield* clipInTiles(operation, yield* solidContours(a), yield* solidContours(b), 'Combining shapes');
  return yield* ringsToPolygons(rings, MAX_RESULT_POINTS);
}

export function mergePolygons(polygons: readonly Polygon[]): Task<Point[][]> {
  return booleanOp('or', polygons, []);
}

/**
 * Merges, then moves every edge outwards by `amount`, or inwards if that is negative. Corners are mitred; one
 * sharper than a right angle is cut off where its edges have been extended by the amount.
 */
export function* sizePolygons(polygons: readonly Polygon[], amount: number): Task<Point[][]> {
  if (amount === 0) return yield* mergePolygons(polygons);
  const contours: Contour[] = [];
  const solids = yield* solidContours(polygons);
  // Orthogonal shapes grow to the same area whether or not they are merged first.
  const rings =
    amount > 0 && solids.every(({ points }) => isOrthogonal(points))
      ? solids.map(({ points }) => points)
      : yield* clipInTiles('or', solids, [], 'Merging shapes');
  for (const ring of rings) {
    const isHole = signedArea(ring) < 0;
    const { left, bottom, right, top } = boxAround(ring);
    const vanishes = isHole === amount > 0 && Math.min(right - left, top - bottom) <= 2 * Math.abs(amount);
    if (vanishes) continue;
    const lowestWinding = amount < 0 ? -Infinity : isHole ? -1 : 0;
    if (contours.push(contourOf(movedOutline(ring, amount), lowestWinding)) % 64 === 0) yield;
  }
  return yield* ringsToPolygons(yield* clipInTiles('or', contours, [], 'Sizing shapes'), MAX_RESULT_POINTS);
}

/** Winds once more (once less, when shrinking) round the strip that each edge sweeps and the piece at each corner. */
function movedOutline(ring: Polygon, amount: number): Point[] {
  const reach = Math.abs(amount);
  const moved: Point[] = [];
  let before = direction(ring[ring.length - 1], ring[0]);
  ring.forEach((corner, at) => {
    const [previous, next] = [ring[(at || ring.length) - 1], ring[(at + 1) % ring.length]];
    const after = direction(corner, next);
    const sine = (before.x * after.y - before.y * after.x) * Math.sign(amount);
    const cosine = before.x * after.x + before.y * after.y;
    const mitre = (reach * sine) / (1 + cosine);
    const fits =
      sine >= 0 || 2 * Math.max(-mitre, -sine * reach) <= Math.min(distance(previous, corner), distance(corner, next));
    if (sine >= 0 && cosine < 0) {
      moved.push(offset(corner, before, reach, amount), offset(corner, after, -reach, amount));
    } else if (fits) {
      moved.push(offset(corner, before, mitre, amount));
    } else moved.push(offset(corner, before, 0, amount), corner, offset(corner, after, 0, amount));
    before = after;
  });
  return moved;
}
