export interface Point {
  readonly x: number;
  readonly y: number;
}

export const ORIGIN: Point = { x: 0, y: 0 };

export const addPoints = (a: Point, b: Point): Point => ({ x: a.x + b.x, y: a.y + b.y });
export const subtractPoints = (a: Point, b: Point): Point => ({ x: a.x - b.x, y: a.y - b.y });
export const scalePoint = (point: Point, factor: number): Point => ({ x: point.x * factor, y: point.y * factor });
export const samePoint = (a: Point, b: Point): boolean => a.x === b.x && a.y === b.y;
export const isOnGrid = ({ x, y }: Point): boolean => Number.isInteger(x) && Number.isInteger(y);
export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

/** Rounds halves away from zero, so that a mirrored shape rounds to the mirror image. Never gives -0. */
export function roundToGrid(value: number): number {
  return value < 0 ? 0 - Math.round(-value) : Math.round(value) + 0;
}

export const roundPoint = (point: Point): Point => ({ x: roundToGrid(point.x), y: roundToGrid(point.y) });

export function nearestOnSegment(point: Point, from: Point, to: Point): Point {
  const along = subtractPoints(to, from);
  const squared = along.x ** 2 + along.y ** 2;
  const share = squared === 0 ? 0 : ((point.x - from.x) * along.x + (point.y - from.y) * along.y) / squared;
  return addPoints(from, scalePoint(along, Math.min(1, Math.max(0, share))));
}
