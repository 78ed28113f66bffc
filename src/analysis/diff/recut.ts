// Writers cut long polygons into pieces and round the points where they cut. Such pieces have the same edges as the
// whole, but for the cuts, so they are recognised by cancelling edges: quicker than a boolean, and free of slivers.
import type { Task } from '../../foundation/task.js';
import { boxAround } from '../../geometry/box.js';
import { direction } from '../../geometry/heading.js';
import { addPoints, distance, type Point, samePoint, scalePoint } from '../../geometry/point.js';
import { Fill } from './fill.js';
import { Hash } from './hash.js';
import type { Unmatched, UnmatchedList } from './unmatched.js';
import { indexBoxes } from './windows.js';

interface Edge {
  readonly from: Point;
  readonly to: Point;
  weight: number;
}

interface Outline {
  readonly xy: Float64Array;
  /** Positive for the old side's counter-clockwise outlines and the new side's clockwise ones. */
  readonly weight: number;
  readonly isOld: boolean;
}

const MAX_BUCKETS = 1 << 22;
const MAX_OPEN_EDGES = 100_000;
/** Where along an edge the width of what it encloses is measured. */
const PROBE_SHARES = [0.07, 0.49, 0.93];
/** How far beside an edge the fill is compared. A slanting edge may have been rounded twice. */
const UPRIGHT_REACHES = [0.5, 0.99];
const SLANTING_REACHES = [0.99, 1.5];
const NOISE = 1e-4;

/** Leaves out the layers on which the unmatched shapes are only cut differently. */
export function* withoutRecut(shapes: UnmatchedList): Task<UnmatchedList> {
  if (!shapes.complete) return shapes;
  const layers = new Map<number, Unmatched[]>();
  for (const item of shapes.items) if (!layers.get(item.tag)?.push(item)) layers.set(item.tag, [item]);
  const recut = new Set<number>();
  for (const [layer, items] of layers) {
    const outlines: Outline[] = [];
    for (const { corners: xy, side } of items) {
      const isOld = side.version === 'old';
      if (xy) outlines.push({ xy, weight: isClockwise(xy) === isOld ? -1 : 1, isOld });
      yield;
    }
    if (outlines.length === items.length && (yield* cancelsOut(outlines))) recut.add(layer);
  }
  return { items: shapes.items.filter(({ tag }) => !recut.has(tag)), complete: true };
}

function isClockwise(xy: Float64Array): boolean {
  let doubled = 0;
  for (let at = 4; at < xy.length; at += 2)
    doubled += (xy[at - 2] - xy[0]) * (xy[at + 1] - xy[1]) - (xy[at - 1] - xy[1]) * (xy[at] - xy[0]);
  return doubled < 0;
}

/** Whether the edges that do not cancel enclose nothing that is as much as a unit wide. */
function* cancelsOut(outlines: readonly Outline[]): Task<boolean> {
  const open = yield* openEdges(outlines);
  if (!open || open.edges.size === 0) return open !== undefined;
  // With as many pieces as before nothing was cut, and then even a sliver is an edit.
  if (outlines.filter(({ isOld }) => isOld).length * 2 === outlines.length) return false;
  const edges = [...open.edges.values()];
  const index = indexBoxes(edges.map(({ from, to }) => boxAround([from, to])));
  let fills: Fill[] | undefined;
  const isFilledAlike = (x: number, y: number): boolean => {
    fills ??= [true, false].map((old) => new Fill(outlines.flatMap(({ xy, isOld }) => (isOld === old ? [xy] : []))));
    return fills[0].holds(x, y) === fills[1].holds(x, y);
  };
  for (const { from, to } of edges) {
    const [length, heading] = [distance(from, to), direction(from, to)];
    for (const share of PROBE_SHARES) {
      const { x, y } = addPoints(from, scalePoint(heading, length * share));
      const near = index.search(x - 1, y - 1, x + 1, y + 1).map((at) => edges[at]);
      const isEndOfSliver = length < 2 && near.some(isSlanting);
      if (isEndOfSliver || isBalanced({ x, y }, heading, near)) continue;
      // Loops in an outline leave edges open without changing what is filled.
      const isAlike = (away: number): boolean => isFilledAlike(x - heading.y * away, y + heading.x * away);
      const reaches = isSlanting({ from, to }) ? SLANTING_REACHES : UPRIGHT_REACHES;
      if (![1, -1].every((side) => reaches.some((reach) => isAlike(reach * side)))) return false;
    }
    yield;
  }
  return true;
}

const isSlanting = ({ from, to }: Omit<Edge, 'weight'>): boolean => from.x !== to.x && from.y !== to.y;

/** Whether the edges met within less than a unit to the left and right of a point cancel. */
function isBalanced(point: Point, heading: Point, edges: readonly Edge[]): boolean {
  const along = ({ x, y }: Point): number => (x - point.x) * heading.x + (y - point.y) * heading.y;
  const across = ({ x, y }: Point): number => (y - point.y) * heading.x - (x - point.x) * heading.y;
  const crossings = edges.flatMap(({ from, to, weight }) => {
    const [start, end] = [along(from), along(to)];
    if (start > 0 === end > 0) return [];
    const away = Math.abs((across(from) * end - across(to) * start) / (end - start));
    return away < 1 - NOISE ? { away, step: end > 0 ? weight : -weight } : [];
  });
  crossings.sort((a, b) => a.away - b.away);
  let sum = 0;
  return crossings.some(
    ({ away, step }, at) => (sum += step) === 0 && (crossings.at(at + 1)?.away ?? 2) > away + NOISE,
  );
}

const pointKey = ({ x, y }: Point): string => `${x} ${y}`;

/** An edge and its reverse cancel. */
class EdgeSum {
  readonly edges = new Map<string, Edge>();

  add(from: Point, to: Point, weight: number): void {
    if (samePoint(from, to)) return;
    if ((from.x - to.x || from.y - to.y) > 0) return this.add(to, from, -weight);
    const key = `${pointKey(from)} ${pointKey(to)}`;
    const known = this.edges.get(key);
    if (!known) this.edges.set(key, { from, to, weight });
    else if ((known.weight += weight) === 0) this.edges.delete(key);
  }
}

/** The edges that do not cancel, found through buckets of hash sums. Undefined if they are many. */
function* openEdges(outlines: readonly Outline[]): Task<EdgeSum | undefined> {
  const words = outlines.reduce((sum, { xy }) => sum + xy.length, 0);
  const buckets = new Int32Array(Math.min(MAX_BUCKETS, 2 ** Math.ceil(Math.log2(words / 4 + 1))));
  const open = new EdgeSum();
  for (const { xy, weight } of outlines) {
    eachEdge(xy, (_from, _to, { low, high }, sense) => {
      buckets[low & (buckets.length - 1)] += Math.imul(high | 1, sense * weight);
    });
    yield;
  }
  for (const { xy, weight } of outlines) {
    eachEdge(xy, (from, to, { low }) => {
      if (buckets[low & (buckets.length - 1)] === 0) return;
      open.add({ x: xy[from], y: xy[from + 1] }, { x: xy[to], y: xy[to + 1] }, weight);
    });
    if (open.edges.size > MAX_OPEN_EDGES) return undefined;
    yield;
  }
  return open;
}

/** An edge has the same hash as its reverse, and the opposite sense. */
function eachEdge(xy: Float64Array, visit: (from: number, to: number, hash: Hash, sense: number) => void): void {
  const hash = new Hash();
  for (let from = xy.length - 2, to = 0; to < xy.length; from = to, to += 2) {
    const sense = Math.sign(xy[to] - xy[from] || xy[to + 1] - xy[from + 1]);
    const first = sense > 0 ? from : to;
    const last = from + to - first;
    visit(
      from,
      to,
      hash
        .start(1)
        .add(xy[first])
        .add(xy[first + 1])
        .add(xy[last])
        .add(xy[last + 1]),
      sense,
    );
  }
}
