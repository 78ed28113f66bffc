import Flatbush from 'flatbush';
import type { Task } from '../foundation/task.js';
import { type Box, boxAround, boxesTouch } from './box.js';
import { isOnGrid, type Point, samePoint } from './point.js';
import { isOrthogonal, type Polygon } from './polygon.js';
import { POINTS_PER_STEP, type Ring, traceRings } from './rings.js';
import { turn } from './turn.js';

const POINTS_PER_INDEX = 16_384;
/** So few corners are quicker to look through than to index. */
const MAX_UNINDEXED = 128;
const EDGES_PER_SEARCH = 8;

/** Slanting edges often meet on halves. Rounding a little off centre keeps noise there from deciding the way. */
const BIAS: Point = { x: 0.013, y: 0.031 };

const nearestGridPoint = ({ x, y }: Point): Point => ({ x: Math.round(x + BIAS.x) + 0, y: Math.round(y + BIAS.y) + 0 });

/**
 * Rounds rings to the grid. An edge that passes a corner within half a unit is led through it, so that none cross.
 * If nothing needs rounding, edges only gain a point where a corner touches them.
 */
export function* snapRings(rings: Ring[]): Task<Ring[]> {
  let [onGrid, orthogonal, steps] = [true, true, 0];
  for (const ring of rings) {
    onGrid &&= ring.every(isOnGrid);
    orthogonal &&= isOrthogonal(ring);
    if (++steps % POINTS_PER_STEP === 0) yield;
  }
  if (onGrid && orthogonal) return rings;
  const passes = onGrid ? passesPoint : passesSquare;
  const routes: Route[] = [];
  const index = new CornerIndex();
  for (const ring of rings) {
    const route: Route = { exact: ring, corners: [], points: [], touched: false };
    routes.push(route);
    for (const point of ring) {
      const corner = { point: nearestGridPoint(point), route };
      route.corners.push(corner);
      if (index.add(corner)) yield;
    }
  }
  index.finish();
  for (const route of routes) {
    for (let first = 0; first < route.exact.length; first += EDGES_PER_SEARCH) {
      followEdges(route, first, index, passes);
      if (++steps % 64 === 0) yield;
    }
  }
  const apart: Ring[] = [];
  const touching: Ring[] = [];
  for (const { points, touched } of routes) (touched ? touching : apart).push(points);
  return touching.length > 0 ? apart.concat(yield* traceRings(touching)) : apart;
}

interface Route {
  readonly exact: Polygon;
  readonly corners: Corner[];
  readonly points: Ring;
  /** Whether it meets a ring, itself included, once it is rounded. */
  touched: boolean;
}

interface Corner {
  readonly point: Point;
  readonly route: Route;
}

function followEdges(route: Route, first: number, index: CornerIndex, passes: typeof passesPoint): void {
  const { exact, corners, points } = route;
  const end = Math.min(exact.length, first + EDGES_PER_SEARCH);
  const near = index.near(() => {
    const ends = corners.slice(first, end).concat(corners[end % corners.length]);
    return boxAround(ends.map(({ point }) => point));
  });
  for (let at = first; at < end; at++) {
    const next = (at + 1) % exact.length;
    const [from, to] = [exact[at], exact[next]];
    const [a, b] = [corners[at].point, corners[next].point];
    points.push(a);
    let passed: Point[] | undefined;
    for (const corner of near) {
      const { point } = corner;
      if ((point.x - a.x) * (point.x - b.x) > 0 || (point.y - a.y) * (point.y - b.y) > 0) continue;
      if (point === a || point === b) continue;
      if (!samePoint(point, a) && !passes(from, to, point)) continue;
      route.touched = corner.route.touched = true;
      (passed ??= []).push(point);
    }
    passed?.sort((p, q) => (p.x - q.x) * (to.x - from.x) + (p.y - q.y) * (to.y - from.y));
    if (passed) for (const point of passed) points.push(point);
  }
}

/** Several small trees, as building one cannot be paused. */
class CornerIndex {
  private readonly trees: { readonly corners: readonly Corner[]; readonly tree: Flatbush; readonly box: Box }[] = [];
  private loose: Corner[] = [];

  /** True if that took long. */
  add(corner: Corner): boolean {
    if (this.loose.push(corner) < POINTS_PER_INDEX) return false;
    this.plant();
    return true;
  }

  finish(): void {
    if (this.loose.length > (this.trees.length > 0 ? 0 : MAX_UNINDEXED)) this.plant();
  }

  /** The corners in the box, and perhaps others. */
  near(reach: () => Box): readonly Corner[] {
    if (this.trees.length === 0) return this.loose;
    const within = reach();
    const found: Corner[] = [];
    for (const { corners, tree, box } of this.trees) {
      if (!boxesTouch(box, within)) continue;
      for (const at of tree.search(within.left, within.bottom, within.right, within.top)) found.push(corners[at]);
    }
    return found;
  }

  private plant(): void {
    const corners = this.loose;
    const tree = new Flatbush(corners.length);
    for (const { point } of corners) tree.add(point.x, point.y);
    tree.finish();
    this.trees.push({ corners, tree, box: { left: tree.minX, bottom: tree.minY, right: tree.maxX, top: tree.maxY } });
    this.loose = [];
  }
}

const passesPoint = (from: Point, to: Point, corner: Point): boolean => turn(from, to, corner) === 0;

/** Whether the line passes through the square of points that round to `corner`. */
function passesSquare(from: Point, to: Point, corner: Point): boolean {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const across = dx * (corner.y - from.y - BIAS.y) - dy * (corner.x - from.x - BIAS.x);
  return Math.abs(across) <= (Math.abs(dx) + Math.abs(dy)) / 2;
}
