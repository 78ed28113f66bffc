import { keepSide } from './half-plane.js';
import { type Point, roundPoint, samePoint } from './point.js';
import { type Polygon, simplifyPolygon } from './polygon.js';

/** Pieces of at most `maxPoints` points that together cover the polygon. */
export function splitPolygon(points: Polygon, maxPoints: number, axis: 'x' | 'y' = 'x'): Point[][] {
  if (points.length <= maxPoints) return points.length > 0 ? [[...points]] : [];
  const at = points.map((point) => point[axis]).sort((a, b) => a - b)[points.length >> 1];
  return ([-1, 1] as const).flatMap((side) =>
    splitPolygon(
      simplifyPolygon(keepSide(points, { axis, at }, side).map(roundPoint)),
      maxPoints,
      axis === 'x' ? 'y' : 'x',
    ),
  );
}

/** Consecutive pieces of at most `maxPoints` (3 or more) points. Neighbours share a segment, so corners stay mitred. */
export function splitPath(points: readonly Point[], maxPoints: number): Point[][] {
  if (points.length <= maxPoints) return [[...points]];
  const spine = points.filter((point, at) => at === 0 || !samePoint(point, points[at - 1]));
  const stride = maxPoints - 2;
  const count = Math.max(1, Math.ceil((spine.length - 2) / stride));
  return Array.from({ length: count }, (_, piece) => spine.slice(piece * stride, piece * stride + maxPoints));
}
