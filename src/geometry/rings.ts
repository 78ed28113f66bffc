import type { Task } from '../foundation/task.js';
import { type Point, samePoint } from './point.js';
import { PointMap } from './point-map.js';
import type { Polygon } from './polygon.js';
import { sweepOrder, turn } from './turn.js';

/** A closed boundary with the inside on its left: counter-clockwise for an outline, clockwise for a hole. */
export type Ring = Point[];

/** How many points or edges are handled between two yields. */
export const POINTS_PER_STEP = 2048;

export const countPoints = (rings: readonly Polygon[]): number => rings.reduce((sum, ring) => sum + ring.length, 0);

interface Edge {
  readonly from: Point;
  readonly to: Point;
  /** Another edge that starts at the same point. */
  readonly sibling: Edge | undefined;
  used: boolean;
}

/** Directed edges, as many entering each point as leaving it. */
export class EdgeGraph {
  private readonly edges: Edge[] = [];
  private readonly leaving = new PointMap<Edge>();

  add(from: Point, to: Point): void {
    if (samePoint(from, to)) return;
    const edge = { from, to, sibling: this.leaving.get(from), used: false };
    this.leaving.set(from, edge);
    this.edges.push(edge);
  }

  /** Adds the edge, or removes its opposite if that is there. */
  addOrCancel(from: Point, to: Point): void {
    let opposite = this.leaving.get(to);
    while (opposite && (opposite.used || !samePoint(opposite.to, from))) opposite = opposite.sibling;
    if (opposite) opposite.used = true;
    else this.add(from, to);
  }

  /** How many edges were added from the point: none, one, or (2) several. */
  branchesAt(point: Point): number {
    const edge = this.leaving.get(point);
    return edge?.sibling ? 2 : edge ? 1 : 0;
  }

  /** Uses up the edges. Turning left wherever there is a choice keeps apart what only touches. */
  *link(): Task<Ring[]> {
    const rings: Ring[] = [];
    let steps = 0;
    for (const first of this.edges) {
      if (first.used) continue;
      const ring: Ring = [];
      for (let edge: Edge | undefined = first; edge && !edge.used; edge = this.follower(edge, first)) {
        edge.used = true;
        ring.push(edge.from);
        if (++steps % POINTS_PER_STEP === 0) yield;
      }
      rings.push(ring);
    }
    return rings;
  }

  private follower(edge: Edge, first: Edge): Edge | undefined {
    let best: Edge | undefined;
    for (let next = this.leaving.get(edge.to); next; next = next.sibling) {
      if ((!next.used || next === first) && (!best || turnsFurtherLeft(edge, next.to, best.to))) best = next;
    }
    return best;
  }
}

function turnsFurtherLeft({ from, to }: Edge, a: Point, b: Point): boolean {
  const rank = (target: Point): number =>
    turn(from, to, target) || (sweepOrder(from, to) * sweepOrder(to, target) > 0 ? 0 : -2);
  return (rank(a) - rank(b) || turn(to, b, a)) > 0;
}

/** For each upright or level line, the change in the number of edges that run along it at each position. */
type Runs = Map<number, Map<number, number>>;

/** The boundary of what the outlines enclose together: edges that run against each other, as on a seam, vanish. */
export function* traceRings(outlines: readonly Polygon[]): Task<Ring[]> {
  const graph = new EdgeGraph();
  const level: Runs = new Map();
  const upright: Runs = new Map();
  let steps = 0;
  for (const outline of outlines) {
    let from = outline[outline.length - 1];
    for (const to of outline) {
      if (from.y === to.y) addRun(level, from.y, from.x, to.x);
      else if (from.x === to.x) addRun(upright, from.x, from.y, to.y);
      else graph.addOrCancel(from, to);
      from = to;
      if (++steps % POINTS_PER_STEP === 0) yield;
    }
  }
  yield* addNetRuns(graph, level, (y, x) => ({ x, y }));
  yield* addNetRuns(graph, upright, (x, y) => ({ x, y }));
  const rings: Ring[] = [];
  for (const linked of yield* graph.link()) {
    // Where rings touch, both keep a point, or linking them again could lead one across the other.
    const ring = linked.filter(
      (point, at) =>
        turn(linked[(at || linked.length) - 1], point, linked[(at + 1) % linked.length]) !== 0 ||
        graph.branchesAt(point) > 1,
    );
    if (ring.length > 2) rings.push(ring);
    if (++steps % 64 === 0) yield;
  }
  return rings;
}

function addRun(runs: Runs, line: number, from: number, to: number): void {
  let changes = runs.get(line);
  if (!changes) runs.set(line, (changes = new Map<number, number>()));
  changes.set(from, (changes.get(from) ?? 0) + 1);
  changes.set(to, (changes.get(to) ?? 0) - 1);
}

function* addNetRuns(graph: EdgeGraph, runs: Runs, place: (line: number, position: number) => Point): Task<void> {
  let steps = 0;
  for (const [line, changes] of runs) {
    let count = 0;
    let last = place(line, 0);
    for (const position of [...changes.keys()].sort((a, b) => a - b)) {
      const change = changes.get(position) ?? 0;
      if (change === 0 && count === 0) continue;
      const point = place(line, position);
      if (change === 0 && graph.branchesAt(point) === 0) continue;
      for (let copy = 0; copy < count; copy++) graph.add(last, point);
      for (let copy = 0; copy > count; copy--) graph.add(point, last);
      count += change;
      last = point;
      if (++steps % POINTS_PER_STEP === 0) yield;
    }
  }
}
