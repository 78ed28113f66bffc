import type { Task } from '../foundation/task.js';
import { crossesItself, isPlainConvex, type Polygon, signedArea, simplifyPolygon } from './polygon.js';
import { POINTS_PER_STEP } from './rings.js';
import { clipInTiles, type Contour, contourOf } from './tiles.js';

const LABEL = 'Untangling outlines';

/** Polygons, each filled by the non-zero rule whichever way it winds, as one operand. */
export function* solidContours(polygons: readonly Polygon[]): Task<Contour[]> {
  const contours: Contour[] = [];
  let steps = 0;
  for (const polygon of polygons) {
    const points = simplifyPolygon(polygon);
    if (points.length === 0) continue;
    if (signedArea(points) < 0) points.reverse();
    if (!isPlainConvex(points) && crossesItself(points)) {
      // Its loops may wind both ways, and the clockwise ones would take away from other shapes.
      const clockwiseLoops = yield* clipInTiles('or', [contourOf(points.toReversed(), -Infinity)], [], LABEL);
      const loops = yield* clipInTiles('or', [contourOf(points, -Infinity)], [], LABEL);
      for (const ring of [...loops, ...clockwiseLoops]) {
        contours.push(contourOf(ring, signedArea(ring) > 0 ? 0 : -1));
      }
    } else contours.push(contourOf(points, 0));
    if ((steps += polygon.length) < POINTS_PER_STEP) continue;
    steps = 0;
    yield;
  }
  return contours;
}
