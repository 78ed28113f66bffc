import type { Point } from './point.js';

/** 1 if `c` lies left of the line from `a` to `b`, -1 if right of it, 0 if on it. Exact for whole coordinates. */
export function turn(a: Point, b: Point, c: Point): number {
  const ux = b.x - a.x;
  const uy = b.y - a.y;
  const vx = c.x - a.x;
  const vy = c.y - a.y;
  const first = ux * vy;
  const second = uy * vx;
  // Rounding keeps order, so only a tie between products too large for a double is in doubt.
  if (first !== second) return first > second ? 1 : -1;
  if (Math.abs(first) <= Number.MAX_SAFE_INTEGER || ![ux, uy, vx, vy].every(Number.isInteger)) return 0;
  return Math.sign(Number(BigInt(ux) * BigInt(vy) - BigInt(uy) * BigInt(vx)));
}

/** Left to right, then upwards: the order in which a sweep meets points. */
export const sweepOrder = (a: Point, b: Point): number => a.x - b.x || a.y - b.y;

/** How many items at the start of a sorted list pass the test. */
export function countLeading<T>(items: readonly T[], passes: (item: T) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}
