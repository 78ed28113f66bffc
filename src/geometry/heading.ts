import { distance, type Point } from './point.js';

/** The vector of length 1 that points from one point to another. */
export function direction(from: Point, to: Point): Point {
  const length = distance(from, to);
  return { x: (to.x - from.x) / length, y: (to.y - from.y) / length };
}

/** The point reached by going `ahead` along a heading of length 1, then sideways. */
export function offset(from: Point, heading: Point, ahead: number, toRight: number): Point {
  return { x: from.x + heading.x * ahead + heading.y * toRight, y: from.y + heading.y * ahead - heading.x * toRight };
}
