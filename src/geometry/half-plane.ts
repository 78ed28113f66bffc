import type { Point } from './point.js';
import type { Polygon } from './polygon.js';

/** The upright or level line on which coordinate `axis` equals `at`. */
export interface Divide {
  readonly axis: 'x' | 'y';
  readonly at: number;
}

/** How far the point lies right of the line, or above it. */
export const beyond = (point: Point, { axis, at }: Divide): number => (axis === 'x' ? point.x : point.y) - at;

/** Where the edge meets the line; the same point whichever way the edge runs. */
export function crossing(a: Point, b: Point, { axis, at }: Divide): Point {
  const [from, to] = a[axis] < b[axis] ? [a, b] : [b, a];
  return axis === 'x'
    ? { x: at, y: from.y + ((at - from.x) * (to.y - from.y)) / (to.x - from.x) }
    : { x: from.x + ((at - from.y) * (to.x - from.x)) / (to.y - from.y), y: at };
}

/**
 * The part of an outline below (-1) or above (1) the line, not rounded. Every point on that side keeps its winding
 * number; separate parts stay tied together by edges along the line.
 */
export function keepSide(points: Polygon, divide: Divide, side: -1 | 1): Point[] {
  const kept: Point[] = [];
  let onLine = 0;
  let entered = false;
  const keep = (point: Point, depth: number): void => {
    onLine = depth === 0 ? onLine + 1 : 0;
    entered ||= depth > 0;
    // Of a run of points on the line only the ends matter.
    if (onLine > 2) kept.pop();
    kept.push(point);
  };
  let from = points[points.length - 1];
  for (const to of points) {
    const depth = beyond(to, divide) * side;
    if (beyond(from, divide) * side * depth < 0) keep(crossing(from, to, divide), 0);
    if (depth >= 0) keep(to, depth);
    from = to;
  }
  return entered ? kept : [];
}
