import type { Point } from './point.js';
import type { Polygon } from './polygon.js';

/** The upright or level line on which coordinate `axis` equals `at`. */
export interface Divide {
  readonly axis: 'x' | 'y';
  readonly at: number;
}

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
  const { axis, at } = divide;
  const kept: Point[] = [];
  const keep = (point: Point): void => {
    if (point[axis] === at && kept.at(-1)?.[axis] === at && kept.at(-2)?.[axis] === at) kept.pop();
    kept.push(point);
  };
  let from = points[points.length - 1];
  for (const to of points) {
    if ((from[axis] - at) * (to[axis] - at) < 0) keep(crossing(from, to, divide));
    if ((to[axis] - at) * side >= 0) keep(to);
    from = to;
  }
  return kept.some((point) => point[axis] !== at) ? kept : [];
}
