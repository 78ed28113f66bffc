import type { Task } from '../foundation/task.js';
import { type Point, samePoint } from './point.js';
import { type Polygon, signedArea } from './polygon.js';
import { sweepOrder, turn } from './turn.js';

/** A closed boundary with the inside on its left: counter-clockwise for an outline, clockwise for a hole. */
export type Ring = Point[];

/** How many points or edges are handled between two yields. */
export const POINTS_PER_STEP = 2048;

export const countPoints = (rings: readonly Polygon[]): number => rings.reduce((sum, ring) => sum + ring.length, 0);

interface Edge {
  readonly from: Point;
  readonly to: Point;
  /** Another edge whose start has the same key. */
  readonly sibling: Edge | undefined;
  used: boolean;
}

/** A small integer, which makes a quick key. Different points may share one. */
const keyOf = ({ x, y }: Point): number => (Math.imul(x, 0x9e3779b1) + Math.imul(y, 0x85ebca6b)) >> 2;

/** Directed edges, as many entering each point as leaving it. */
export class EdgeGraph {
  private readonly edges: Edge[] = [];
  private readonly leaving = new Map<number, Edge>();

  add(from: Point, to: Point): void {
    if (samePoint(from, to)) return;
    const key = keyOf(from);
    const edge = { from, to, sibling: this.leaving.get(key), used: false };
    this.leaving.set(key, edge);
    this.edges.push(edge);
  }

  /** Adds the edge, or removes its opposite if that is there. */
  addOrCancel(from: Point, to: Point): void {
    let opposite = this.leaving.get(keyOf(to));
    while (opposite && (opposite.used || !samePoint(opposite.to, from) || !samePoint(opposite.from, to)))
      opposite = opposite.sibling;
    if (opposite) opposite.used = true;
    else this.add(from, to);
  }

  /** How many edges were added from the point. */
  branchesAt(point: Point): number {
    let count = 0;
    for (let edge = this.leaving.get(keyOf(point)); edge; edge = edge.sibling) if (samePoint(edge.from, point)) count++;
    return count;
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
    for (let next = this.leaving.get(keyOf(edge.to)); next; next = next.sibling) {
      if (!samePoint(next.from, edge.to)) continue;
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

/** For each upright or level line, the places at which the number of edges that run along it changes. */
type Runs = Map<number, { readonly point: Point; readonly change: number }[]>;

/** The boundary of what the outlines enclose together: edges that run against each other, as on a seam, vanish. */
export function* traceRings(outlines: readonly Polygon[]): Task<Ring[]> {
  const graph = new EdgeGraph();
  const level: Runs = new Map();
  const upright: Runs = new Map();
  let steps = 0;
  for (const outline of outlines) {
    let from = outline[outline.length - 1];
    for (const to of outline) {
      if (from.y === to.y) addRun(level, from.y, from, to);
      else if (from.x === to.x) addRun(upright, from.x, from, to);
      else graph.addOrCancel(from, to);
      from = to;
      if (++steps % POINTS_PER_STEP === 0) yield;
    }
  }
  yield* addNetRuns(graph, level);
  yield* addNetRuns(graph, upright);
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

function addRun(runs: Runs, line: number, from: Point, to: Point): void {
  const start = { point: from, change: 1 };
  const end = { point: to, change: -1 };
  if (!runs.get(line)?.push(start, end)) runs.set(line, [start, end]);
}

function* addNetRuns(graph: EdgeGraph, runs: Runs): Task<void> {
  let steps = 0;
  for (const changes of runs.values()) {
    if (changes.length > 2) changes.sort((a, b) => sweepOrder(a.point, b.point));
    else if (sweepOrder(changes[0].point, changes[1].point) > 0) changes.reverse();
    let count = 0;
    let last = changes[0].point;
    for (let at = 0; at < changes.length;) {
      const { point } = changes[at];
      let change = 0;
      while (at < changes.length && samePoint(changes[at].point, point)) change += changes[at++].change;
      if (++steps % POINTS_PER_STEP === 0) yield;
      if (change === 0 && (count === 0 || graph.branchesAt(point) === 0)) continue;
      for (let copy = 0; copy < count; copy++) graph.add(last, point);
      for (let copy = 0; copy > count; copy--) graph.add(point, last);
      count += change;
      last = point;
    }
  }
}

/** Up to here, comparing every edge with every other is quicker than tracing. */
const MAX_POINTS_COMPARED = 64;

/** False if tracing would change nothing: no hole, no outline that touches itself, no edges that run together. */
export function needsTracing(outlines: readonly Polygon[]): boolean {
  if (countPoints(outlines) > MAX_POINTS_COMPARED) return true;
  const earlier: Point[] = [];
  for (const outline of outlines) {
    if (signedArea(outline) <= 0) return true;
    const own = earlier.length;
    let from = outline[outline.length - 1];
    for (const to of outline) {
      for (let at = 0; at < earlier.length; at += 2) {
        if (runTogether(from, to, earlier[at], earlier[at + 1]) || (at >= own && samePoint(from, earlier[at])))
          return true;
      }
      earlier.push(from, to);
      from = to;
    }
  }
  return false;
}

function runTogether(a: Point, b: Point, c: Point, d: Point): boolean {
  if (a.y === b.y) return c.y === a.y && d.y === a.y && overlap(a.x, b.x, c.x, d.x);
  if (a.x === b.x) return c.x === a.x && d.x === a.x && overlap(a.y, b.y, c.y, d.y);
  return samePoint(a, d) && samePoint(b, c);
}

const overlap = (a: number, b: number, c: number, d: number): boolean =>
  Math.max(a, b) > Math.min(c, d) && Math.max(c, d) > Math.min(a, b);
