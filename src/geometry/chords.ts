// Cuts an outline in two without moving any edge. Each try takes a few passes over the points and no sweep.
import type { Task } from '../foundation/task.js';
import { type Box, boxAround, boxesTouch } from './box.js';
import { crossing, type Divide } from './half-plane.js';
import { isOnGrid, type Point, samePoint } from './point.js';
import type { Polygon } from './polygon.js';
import { turn } from './turn.js';

/** Where along the outline to look. Uneven, so that they do not fall in step with a pattern. */
const PLACES = [0.251, 0.743, 0.497, 0.377, 0.619, 0.131, 0.883, 0.013];
/** A chord that takes off less than this share of the points is not worth cutting. */
const SMALLEST_SHARE = 1 / 16;
/** How often each edge may be looked at in the search for a place where two halves meet. */
const LOOKS_PER_EDGE = 24;
const PROBES_PER_HALF = 16;
/** Rounding leaves loops of up to this width. */
const SLIVER_WIDTH = 2;

export interface Outline {
  /** Counter-clockwise, without spikes or repeated points. */
  readonly points: Point[];
  /** Whether it is known not to cross itself. */
  readonly untangled: boolean;
}

/** Two outlines that share a chord and fill what the whole fills. Its loops and overlaps stay as they are. */
export function* splitAtChord({ points, untangled }: Outline): Task<Outline[] | undefined> {
  for (const divide of PLACES.flatMap((place) => linesAcross(points, Math.floor(points.length * place), 2))) {
    yield;
    const edges = evenestPassage(points, divide);
    if (!edges) continue;
    const [first, last] = edges;
    for (const start of chordEnds(points, first, divide)) {
      for (const end of chordEnds(points, last, divide)) {
        yield;
        const one = chain(start, points.slice(first + 1, last + 1), end);
        const other = chain(end, points.slice(last + 1).concat(points.slice(0, first + 1)), start);
        if (!closesInside(one, other) || !closesInside(other, one)) continue;
        if (Math.max(one.length, other.length) >= points.length || (!untangled && mayCancel(one, other))) continue;
        return [one, other].map((half) => ({ points: half, untangled }));
      }
    }
  }
  return undefined;
}

/** A line through the middle of each of some consecutive edges. */
function linesAcross(points: Polygon, first: number, count: number): Divide[] {
  return Array.from({ length: count }, (_, step) => {
    const at = first + step + points.length;
    const [from, to] = [points[at % points.length], points[(at + 1) % points.length]];
    const axis = Math.abs(to.x - from.x) > Math.abs(to.y - from.y) ? 'x' : 'y';
    return { axis, at: Math.floor((from[axis] + to[axis]) / 2) };
  });
}

interface Crossing {
  readonly edge: number;
  readonly position: number;
  /** What it adds to the winding number. */
  readonly step: number;
}

function crossingsAlong(points: Polygon, divide: Divide): Crossing[] {
  const upright = divide.axis === 'x';
  const isPast = ({ x, y }: Point): boolean => (upright ? x : y) > divide.at;
  const crossings: Crossing[] = [];
  for (let edge = 0, wasPast = isPast(points[0]); edge < points.length; edge++) {
    const to = points[edge + 1 === points.length ? 0 : edge + 1];
    if (isPast(to) === wasPast) continue;
    wasPast = !wasPast;
    const { x, y } = crossing(points[edge], to, divide);
    crossings.push({ edge, position: upright ? y : x, step: wasPast === upright ? 1 : -1 });
  }
  return crossings.sort((a, b) => a.position - b.position || a.step - b.step);
}

/** Of the stretches of the line that lie inside, the one that parts the points most evenly, as the edges at its ends. */
function evenestPassage(points: Polygon, divide: Divide): [first: number, last: number] | undefined {
  const crossings = crossingsAlong(points, divide);
  let best: [number, number] | undefined;
  let most = Math.max(1, points.length * SMALLEST_SHARE);
  for (let at = 1, winding = 0; at < crossings.length; at++) {
    const [entry, exit] = [crossings[at - 1], crossings[at]];
    winding += entry.step;
    const span = Math.abs(entry.edge - exit.edge);
    const smaller = Math.min(span, points.length - span);
    if (winding !== 1 || entry.step < 0 || exit.step > 0 || smaller <= most) continue;
    most = smaller;
    best = [Math.min(entry.edge, exit.edge), Math.max(entry.edge, exit.edge)];
  }
  return best;
}

/** On the line if that is on the grid, so that orthogonal shapes stay orthogonal. */
function chordEnds(points: Polygon, edge: number, divide: Divide): Point[] {
  const [from, to] = [points[edge], points[(edge + 1) % points.length]];
  const onLine = crossing(from, to, divide);
  return isOnGrid(onLine) ? [onLine] : [from, to];
}

function chain(start: Point, between: Point[], end: Point): Point[] {
  if (!samePoint(between[0], start)) between.unshift(start);
  if (!samePoint(between[between.length - 1], end)) between.push(end);
  return between;
}

/** Whether the chord between the chain's ends leaves its start on the inside, and touches it nowhere on the way. */
function closesInside(points: Polygon, rest: Polygon): boolean {
  const [before, start, after, end] = [rest[rest.length - 2], points[0], points[1], rest[0]];
  const [leftOfBefore, leftOfAfter] = [turn(before, start, end) > 0, turn(start, after, end) > 0];
  if (turn(before, start, after) > 0 ? !leftOfBefore || !leftOfAfter : !leftOfBefore && !leftOfAfter) return false;
  for (let at = 1, lastSide = 0; at < points.length; at++) {
    const point = points[at];
    const side = turn(start, end, point);
    if (side === 0) {
      if ((point.x - start.x) * (point.x - end.x) + (point.y - start.y) * (point.y - end.y) < 0) return false;
    } else if (side === -lastSide && turn(points[at - 1], point, start) * turn(points[at - 1], point, end) < 0) {
      return false;
    }
    lastSide = side;
  }
  return true;
}

/**
 * Halves may overlap, but a clockwise loop of one would cut a hole in the other that separate polygons cannot have.
 * Where halves meet, such loops are probed for beside the meeting and at even steps.
 */
function mayCancel(one: Polygon, other: Polygon): boolean {
  return (meetingOf(one, other) ?? []).some(({ points, first }) => {
    const lines = linesAcross(points, first - 2, 5);
    const stride = Math.ceil(points.length / PROBES_PER_HALF);
    for (let at = 0; at < points.length; at += stride) lines.push(...linesAcross(points, at, 1));
    return lines.some((line) => {
      let winding = 0;
      return crossingsAlong(points, line).some(
        ({ step, position }, at, all) => (winding += step) < 0 && all[at + 1].position - position > SLIVER_WIDTH,
      );
    });
  });
}

/** Consecutive edges of a chain, named by their first and last point. */
interface Stretch {
  readonly points: Polygon;
  readonly first: number;
  readonly last: number;
  readonly box: Box;
  halves?: Stretch[];
}

function stretchOf(points: Polygon, first: number, last: number): Stretch {
  return { points, first, last, box: boxAround(points.slice(first, last + 1)) };
}

/** Undefined if two chains certainly touch only where one ends and the other starts. */
function meetingOf(one: Polygon, other: Polygon): Stretch[] | undefined {
  let looks = (one.length + other.length) * LOOKS_PER_EDGE;
  const meet = (a: Stretch, b: Stretch): Stretch[] | undefined => {
    if (!boxesTouch(a.box, b.box)) return undefined;
    if (--looks < 0) return [a, b];
    if (a.last - a.first < b.last - b.first) return meet(b, a);
    if (a.last - a.first > 1) {
      const middle = (a.first + a.last) >> 1;
      a.halves ??= [stretchOf(a.points, a.first, middle), stretchOf(a.points, middle, a.last)];
      return meet(a.halves[0], b) ?? meet(a.halves[1], b);
    }
    const follow =
      (a.first === 0 && b.last === b.points.length - 1) || (b.first === 0 && a.last === a.points.length - 1);
    return !follow && reachesLine(a, b) && reachesLine(b, a) ? [a, b] : undefined;
  };
  return meet(stretchOf(one, 0, one.length - 1), stretchOf(other, 0, other.length - 1));
}

function reachesLine(edge: Stretch, { points, first, last }: Stretch): boolean {
  const side = (at: number): number => turn(points[first], points[last], edge.points[at]);
  return side(edge.first) * side(edge.last) <= 0;
}
