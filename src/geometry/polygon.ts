import { type Box, boxAround, boxCenter } from './box.js';
import { distance, type Point, samePoint } from './point.js';
import { countLeading, sweepOrder, turn } from './turn.js';

/** Corners in order. The last is joined to the first, and does not repeat it. */
export type Polygon = readonly Point[];

/** Positive when the points run counter-clockwise. */
export function signedArea(points: Polygon): number {
  let doubled = 0;
  let largest = 0;
  for (let at = 2; at < points.length; at++) {
    const { x, y } = points[0];
    const first = (points[at - 1].x - x) * (points[at].y - y);
    const second = (points[at - 1].y - y) * (points[at].x - x);
    doubled += first - second;
    largest = Math.max(largest, Math.abs(first), Math.abs(second), Math.abs(doubled));
  }
  if (largest < 2 ** 52 || !points.every(({ x, y }) => Number.isInteger(x) && Number.isInteger(y))) return doubled / 2;
  const exact = points.reduce((sum, from, at) => {
    const to = points[(at + 1) % points.length];
    return sum + BigInt(from.x) * BigInt(to.y) - BigInt(from.y) * BigInt(to.x);
  }, 0n);
  return Number(exact) / 2;
}

export const area = (points: Polygon): number => Math.abs(signedArea(points));

export function perimeter(points: Polygon): number {
  return points.reduce((sum, point, at) => sum + distance(point, points[(at + 1) % points.length]), 0);
}

/** The centre of mass, or the centre of the box around points that enclose nothing. */
export function centroid(points: Polygon): Point {
  const enclosed = signedArea(points);
  if (enclosed === 0) return boxCenter(boxAround(points));
  const { x, y } = points[0];
  let momentX = 0;
  let momentY = 0;
  for (let at = 2; at < points.length; at++) {
    const [ax, ay, bx, by] = [points[at - 1].x - x, points[at - 1].y - y, points[at].x - x, points[at].y - y];
    momentX += (ax + bx) * (ax * by - ay * bx);
    momentY += (ay + by) * (ax * by - ay * bx);
  }
  return { x: x + momentX / (6 * enclosed), y: y + momentY / (6 * enclosed) };
}

export function isOrthogonal(points: Polygon): boolean {
  return points.every((from, at) => {
    const to = points[(at + 1) % points.length];
    return from.x === to.x || from.y === to.y;
  });
}

/** By the non-zero rule. Edges count as inside. */
export function polygonHoldsPoint(points: Polygon, point: Point): boolean {
  let winding = 0;
  for (let at = 0; at < points.length; at++) {
    const from = points[at];
    const to = points[(at + 1) % points.length];
    if (point.y < Math.min(from.y, to.y) || point.y > Math.max(from.y, to.y)) continue;
    const side = turn(from, to, point);
    if (side === 0 && point.x >= Math.min(from.x, to.x) && point.x <= Math.max(from.x, to.x)) return true;
    if (side > 0 && to.y > point.y) winding++;
    if (side < 0 && from.y > point.y) winding--;
  }
  return winding !== 0;
}

/** Drops repeated and collinear points, spikes and the closing point. Nothing is left of a polygon that is a line. */
export function simplifyPolygon(points: Polygon): Point[] {
  const kept: Point[] = [];
  for (const point of points) {
    while (kept.length > 1 && turn(kept[kept.length - 2], kept[kept.length - 1], point) === 0) kept.pop();
    if (kept.length === 0 || !samePoint(kept[kept.length - 1], point)) kept.push(point);
  }
  let start = 0;
  while (kept.length - start > 2) {
    if (turn(kept[kept.length - 2], kept[kept.length - 1], kept[start]) === 0) kept.pop();
    else if (turn(kept[kept.length - 1], kept[start], kept[start + 1]) === 0) start++;
    else return kept.slice(start);
  }
  return [];
}

/** The box that the polygon is, if it is an upright rectangle with an area. */
export function asBox(points: Polygon): Box | undefined {
  if (!isOrthogonal(points)) return undefined;
  const corners = simplifyPolygon(points);
  return corners.length === 4 ? boxAround(corners) : undefined;
}

/** Whether it is a triangle or quadrilateral that turns left at every corner, and so is a clean outline as it is. */
export function isPlainConvex(points: Polygon): boolean {
  const { length } = points;
  return (
    length <= 4 && points.every((point, at) => turn(point, points[(at + 1) % length], points[(at + 2) % length]) > 0)
  );
}

interface SweptEdge {
  readonly start: Point;
  readonly end: Point;
  /** What the edge adds to the winding number of the points above it. */
  readonly step: number;
  windingAbove: number;
}

/** Whether the outline passes through itself, at a vertex or between two. Touching and cut lines do not count. */
export function crossesItself(points: Polygon): boolean {
  const waiting = sweptEdges(points).sort((a, b) => sweepOrder(b.start, a.start));
  const active: SweptEdge[] = [];
  let inside = 0;
  for (const point of points.toSorted(sweepOrder)) {
    const low = countLeading(active, (edge) => turn(edge.start, edge.end, point) > 0);
    let high = low;
    while (high < active.length && turn(active[high].start, active[high].end, point) === 0) high++;
    const leaving = active.slice(low, high).filter((edge) => !samePoint(edge.end, point));
    for (let edge = waiting.at(-1); edge && samePoint(edge.start, point); edge = waiting.at(-1)) {
      leaving.push(edge);
      waiting.pop();
    }
    leaving.sort((a, b) => turn(point, b.end, a.end));
    let winding = low > 0 ? active[low - 1].windingAbove : 0;
    for (const [at, edge] of leaving.entries()) {
      edge.windingAbove = winding += edge.step;
      const coincides = at + 1 < leaving.length && turn(point, edge.end, leaving[at + 1].end) === 0;
      if (coincides || winding === 0) continue;
      inside ||= Math.sign(winding);
      if (winding !== inside) return true;
    }
    replaceRange(active, low, high, leaving);
    for (const at of [low, low + leaving.length]) {
      if (at > 0 && at < active.length && edgesCross(active[at - 1], active[at])) return true;
    }
  }
  return false;
}

function sweptEdges(points: Polygon): SweptEdge[] {
  return points.flatMap((from, at) => {
    const to = points[(at + 1) % points.length];
    const step = Math.sign(sweepOrder(to, from));
    return step === 0 ? [] : { start: step > 0 ? from : to, end: step > 0 ? to : from, step, windingAbove: 0 };
  });
}

/** Like splice, without spreading a list of any length into arguments. */
function replaceRange(active: SweptEdge[], low: number, high: number, edges: readonly SweptEdge[]): void {
  if (high - low > edges.length) active.splice(low, high - low - edges.length);
  edges.forEach((edge, at) => {
    if (low + at < high) active[low + at] = edge;
    else active.splice(low + at, 0, edge);
  });
}

function edgesCross(a: SweptEdge, b: SweptEdge): boolean {
  return (
    turn(a.start, a.end, b.start) * turn(a.start, a.end, b.end) < 0 &&
    turn(b.start, b.end, a.start) * turn(b.start, b.end, a.end) < 0
  );
}
