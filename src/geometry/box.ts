import type { Point } from './point.js';

/** An upright rectangle, edges included. */
export interface Box {
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
  readonly top: number;
}

/** Touches nothing, and leaves any box unchanged in a union. */
export const EMPTY_BOX: Box = { left: Infinity, bottom: Infinity, right: -Infinity, top: -Infinity };
export const EVERYWHERE: Box = { left: -Infinity, bottom: -Infinity, right: Infinity, top: Infinity };

export const isEmptyBox = (box: Box): boolean => box.left > box.right || box.bottom > box.top;
export const boxWidth = (box: Box): number => box.right - box.left;
export const boxHeight = (box: Box): number => box.top - box.bottom;
export const boxArea = (box: Box): number => (isEmptyBox(box) ? 0 : boxWidth(box) * boxHeight(box));
export const boxCenter = (box: Box): Point => ({ x: (box.left + box.right) / 2, y: (box.bottom + box.top) / 2 });

export function boxAround(points: Iterable<Point>): Box {
  let { left, bottom, right, top } = EMPTY_BOX;
  for (const { x, y } of points) {
    if (x < left) left = x;
    if (x > right) right = x;
    if (y < bottom) bottom = y;
    if (y > top) top = y;
  }
  return { left, bottom, right, top };
}

/** Counter-clockwise from the lower left. */
export function boxCorners({ left, bottom, right, top }: Box): Point[] {
  return [
    { x: left, y: bottom },
    { x: right, y: bottom },
    { x: right, y: top },
    { x: left, y: top },
  ];
}

export function uniteBoxes(a: Box, b: Box): Box {
  return {
    left: Math.min(a.left, b.left),
    bottom: Math.min(a.bottom, b.bottom),
    right: Math.max(a.right, b.right),
    top: Math.max(a.top, b.top),
  };
}

export function intersectBoxes(a: Box, b: Box): Box {
  if (!boxesTouch(a, b)) return EMPTY_BOX;
  return {
    left: Math.max(a.left, b.left),
    bottom: Math.max(a.bottom, b.bottom),
    right: Math.min(a.right, b.right),
    top: Math.min(a.top, b.top),
  };
}

/** The area that `box` covers as it is moved by every offset within `offsets`. */
export function sweepBox(box: Box, offsets: Box): Box {
  return {
    left: box.left + offsets.left,
    bottom: box.bottom + offsets.bottom,
    right: box.right + offsets.right,
    top: box.top + offsets.top,
  };
}

export function growBox(box: Box, margin: number): Box {
  return { left: box.left - margin, bottom: box.bottom - margin, right: box.right + margin, top: box.top + margin };
}

export function boxesTouch(a: Box, b: Box): boolean {
  return (
    a.left <= b.right &&
    b.left <= a.right &&
    a.bottom <= b.top &&
    b.bottom <= a.top &&
    a.left <= a.right &&
    b.left <= b.right
  );
}

export function boxHoldsPoint(box: Box, { x, y }: Point): boolean {
  return x >= box.left && x <= box.right && y >= box.bottom && y <= box.top;
}

export function boxHoldsBox(outer: Box, inner: Box): boolean {
  return (
    inner.left >= outer.left && inner.right <= outer.right && inner.bottom >= outer.bottom && inner.top <= outer.top
  );
}
