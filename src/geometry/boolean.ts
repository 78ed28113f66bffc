import type { Task } from '../foundation/task.js';
import { boxAround } from './box.js';
import type { BooleanOperation } from './clipper.js';
import { solidContours } from './contours.js';
import { direction, offset } from './heading.js';
import { distance, type Point } from './point.js';
import { type Polygon, signedArea } from './polygon.js';
import type { Ring } from './rings.js';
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
  for (const ring of yield* clipInTiles('or', yield* solidContours(polygons), [], 'Merging shapes')) {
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
function movedOutline(ring: Ring, amount: number): Point[] {
  const reach = Math.abs(amount);
  return ring.flatMap((corner, at) => {
    const [previous, next] = [ring[(at || ring.length) - 1], ring[(at + 1) % ring.length]];
    const [before, after] = [direction(previous, corner), direction(corner, next)];
    const sine = (before.x * after.y - before.y * after.x) * Math.sign(amount);
    const cosine = before.x * after.x + before.y * after.y;
    if (sine >= 0 && cosine < 0) return [offset(corner, before, reach, amount), offset(corner, after, -reach, amount)];
    const room = Math.min(distance(previous, corner), distance(corner, next)) / 2;
    const mitre = (reach * sine) / (1 + cosine);
    if (sine >= 0 || Math.max(-mitre, -sine * reach) <= room) return [offset(corner, before, mitre, amount)];
    return [offset(corner, before, 0, amount), corner, offset(corner, after, 0, amount)];
  });
}
