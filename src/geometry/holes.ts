import Flatbush from 'flatbush';
import type { Task } from '../foundation/task.js';
import { boxAround } from './box.js';
import { type Corner, pointAfter, sweepFloors } from './floor-sweep.js';
import { crossing } from './half-plane.js';
import { type Point, roundPoint, samePoint } from './point.js';
import { type Polygon, signedArea } from './polygon.js';
import { EdgeGraph, POINTS_PER_STEP, type Ring } from './rings.js';
import { sweepOrder, turn } from './turn.js';

/**
 * One outline for each connected area, its holes tied in by cut lines. A cut line runs straight down from its hole
 * where that ends on the grid, and to a corner otherwise, so the area never changes.
 */
export function* joinHoles(rings: readonly Ring[]): Task<Ring[]> {
  const outlines: Ring[] = [];
  const holeStarts = new Map<Polygon, Point>();
  for (const [at, ring] of rings.entries()) {
    if (signedArea(ring) > 0) outlines.push(ring);
    else holeStarts.set(ring, ring.reduce(earlierPoint));
    if (at % 256 === 0) yield;
  }
  if (holeStarts.size === 0) return outlines;

  const tree = new Flatbush(holeStarts.size);
  for (const { x, y } of holeStarts.values()) tree.add(x, y, x, y);
  tree.finish();
  const finished: Ring[] = [];
  const involved = [...holeStarts.keys()];
  for (const [at, outline] of outlines.entries()) {
    if (at % 256 === 0) yield;
    const { left, bottom, right, top } = boxAround(outline);
    if (tree.search(left, bottom, right, top).length > 0) involved.push(outline);
    else finished.push(outline);
  }
  const graph = yield* edgesWithCutLines(involved, holeStarts);
  return finished.concat((yield* graph.link()).filter((ring) => signedArea(ring) > 0));
}

const earlierPoint = (a: Point, b: Point): Point => (sweepOrder(a, b) <= 0 ? a : b);

function* edgesWithCutLines(rings: readonly Polygon[], holeStarts: ReadonlyMap<Polygon, Point>): Task<EdgeGraph> {
  const graph = new EdgeGraph();
  /** The feet of the cut lines on each edge of each ring, from left to right. */
  const feet = new Map<Polygon, Map<number, Point[]>>();
  yield* sweepFloors(rings, ({ corner, floor, neighbour }) => {
    const start = holeStarts.get(corner.ring);
    if (!start || !samePoint(start, corner)) return;
    const foot = footOn(floor, start, neighbour);
    if (foot) {
      const onRing = feet.get(floor.ring) ?? new Map<number, Point[]>();
      const onEdge = onRing.get(floor.index) ?? [];
      onEdge.push(foot);
      feet.set(floor.ring, onRing.set(floor.index, onEdge));
    }
    const target = foot ?? neighbour.ring[neighbour.index];
    graph.add(start, target);
    graph.add(target, start);
  });
  let steps = 0;
  for (const ring of rings) {
    const onRing = feet.get(ring);
    for (let index = 0; index < ring.length; index++) {
      let from = ring[index];
      for (const foot of onRing?.get(index) ?? []) {
        graph.add(from, foot);
        from = foot;
      }
      graph.add(from, ring[(index + 1) % ring.length]);
      if (++steps % POINTS_PER_STEP === 0) yield;
    }
  }
  return graph;
}

/** The point of the floor straight below, if it is on the grid and no corner is in the way. */
function footOn(floor: Corner, point: Point, neighbour: Point): Point | undefined {
  const end = pointAfter(floor);
  if (turn(floor, end, point) === 0) return point;
  if (neighbour.x === point.x) return undefined;
  const foot = roundPoint(crossing(floor, end, { axis: 'x', at: point.x }));
  return turn(floor, end, foot) === 0 ? foot : undefined;
}
