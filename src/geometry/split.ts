import { finish, type Task } from '../foundation/task.js';
import { boxAround } from './box.js';
import { solidContours } from './contours.js';
import { sweepFloors } from './floor-sweep.js';
import { beyond, crossing, type Divide, keepSide } from './half-plane.js';
import { joinHoles } from './holes.js';
import { type Point, samePoint } from './point.js';
import { crossesItself, type Polygon, signedArea, simplifyPolygon } from './polygon.js';
import { countPoints, type Ring, traceRings } from './rings.js';
import { isOnGrid, snapRings } from './snap.js';
import { clipInTiles } from './tiles.js';

const DIVIDE_SHARES = [0.5, 0.48, 0.52, 0.45, 0.55, 0.4, 0.6];
const SAMPLES_PER_DIVIDE = 1000;
/** Leaves room for the points that cut lines add. */
const FULLNESS_BEFORE_CUT_LINES = 0.6;
/** A chord that takes off less than this share of the points is not worth cutting. */
const SMALLEST_CHORD_SHARE = 1 / 16;

/**
 * Pieces of at most `maxPoints` (4 or more) points that together cover the polygon. Cuts end on grid points of the
 * outline wherever such a cut is found; otherwise an edge moves by up to half a unit.
 */
export function splitPolygon(points: Polygon, maxPoints: number): Point[][] {
  if (points.length <= maxPoints) return [[...points]];
  const rings = finish(clipInTiles('or', finish(solidContours([points])), [], 'Splitting'));
  return finish(ringsToPolygons(rings, maxPoints));
}

/** Polygons without holes, of at most `maxPoints` points each. */
export function* ringsToPolygons(rings: readonly Ring[], maxPoints: number): Task<Point[][]> {
  const polygons: Point[][] = [];
  for (const outline of yield* joinHoles(rings)) {
    const simplified = simplifyPolygon(outline);
    if (simplified.length === 0) continue;
    if (simplified.length <= maxPoints) {
      if (polygons.push(simplified) % 64 === 0) yield;
      continue;
    }
    for (const part of yield* partsOf(outline, maxPoints)) {
      const partRings = yield* snapRings(yield* traceRings(part));
      for (const piece of yield* ringsToPolygons(partRings, maxPoints)) polygons.push(piece);
    }
  }
  return polygons;
}

function* partsOf(outline: Ring, maxPoints: number): Task<Ring[][]> {
  const rings = yield* traceRings([outline]);
  const exact = yield* exactDivide(rings);
  if (exact) return yield* divideExactly(rings, exact, maxPoints);
  const pair = yield* splitAtChord(outline);
  if (pair) return pair.map((ring) => [ring]);
  const [divide] = candidateDivides(rings);
  return [yield* sideOf(rings, divide, -1), yield* sideOf(rings, divide, 1)];
}

function* divideExactly(rings: readonly Ring[], divide: Divide, maxPoints: number): Task<Ring[][]> {
  let parts: Ring[][] = [];
  for (const side of [-1, 1] as const) {
    const half = yield* sideOf(rings, divide, side);
    const isLarge = countPoints(half) > Math.max(SAMPLES_PER_DIVIDE, maxPoints * FULLNESS_BEFORE_CUT_LINES);
    const next = isLarge ? yield* exactDivide(half) : undefined;
    parts = parts.concat(next ? yield* divideExactly(half, next, maxPoints) : [half]);
  }
  return parts;
}

function* sideOf(rings: readonly Ring[], divide: Divide, side: -1 | 1): Task<Ring[]> {
  const isOnSide = (point: Point): boolean => beyond(point, divide) * side > 0;
  const kept: Ring[] = [];
  for (const [at, ring] of rings.entries()) {
    const part = ring.every(isOnSide) ? ring : keepSide(ring, divide, side);
    if (part.length > 0) kept.push(part);
    if (at % 256 === 0) yield;
  }
  return kept;
}

/** Lines through points near the middle, those across the longer side first. */
function candidateDivides(rings: readonly Ring[]): Divide[] {
  const stride = Math.ceil(countPoints(rings) / SAMPLES_PER_DIVIDE) | 1;
  const samples: Point[] = [];
  let at = 0;
  for (const ring of rings) {
    for (; at < ring.length; at += stride) samples.push(ring[at]);
    at -= ring.length;
  }
  const { left, bottom, right, top } = boxAround(samples);
  const across = (axis: 'x' | 'y', low: number, high: number): Divide[] => {
    const values = samples.map((point) => point[axis]).filter((value) => value > low && value < high);
    values.sort((a, b) => a - b);
    if (values.length === 0) return high - low > 1 ? [{ axis, at: Math.round((low + high) / 2) }] : [];
    return DIVIDE_SHARES.map((share) => ({ axis, at: values[Math.floor(values.length * share)] }));
  };
  const [upright, level] = [across('x', left, right), across('y', bottom, top)];
  return right - left > top - bottom ? [...upright, ...level] : [...level, ...upright];
}

function* exactDivide(rings: readonly Ring[]): Task<Divide | undefined> {
  for (const divide of candidateDivides(rings)) {
    yield;
    if (rings.every((ring) => crossesOnGrid(ring, divide))) return divide;
  }
  return undefined;
}

function crossesOnGrid(ring: Ring, divide: Divide): boolean {
  return ring.every((from, index) => {
    const to = ring[(index + 1) % ring.length];
    return beyond(from, divide) * beyond(to, divide) >= 0 || isOnGrid(crossing(from, to, divide));
  });
}

/** The most even split along a line between two corners. */
function* splitAtChord(outline: Ring): Task<Ring[] | undefined> {
  let [first, last, smallerPart] = [0, 0, 0];
  yield* sweepFloors([outline], ({ corner, neighbour }) => {
    const span = Math.abs(corner.index - neighbour.index);
    if (Math.min(span, outline.length - span) <= smallerPart) return;
    smallerPart = Math.min(span, outline.length - span);
    first = Math.min(corner.index, neighbour.index);
    last = first + span;
  });
  if (smallerPart < Math.max(2, outline.length * SMALLEST_CHORD_SHARE)) return undefined;
  const pair = [outline.slice(first, last + 1), outline.slice(last).concat(outline.slice(0, first + 1))];
  return pair.every((ring) => signedArea(ring) > 0 && !crossesItself(ring)) ? pair : undefined;
}

/** Consecutive pieces of at most `maxPoints` (3 or more) points. Neighbours share a segment, so corners stay mitred. */
export function splitPath(points: readonly Point[], maxPoints: number): Point[][] {
  if (points.length <= maxPoints) return [[...points]];
  const spine = points.filter((point, at) => at === 0 || !samePoint(point, points[at - 1]));
  const stride = maxPoints - 2;
  const count = Math.max(1, Math.ceil((spine.length - 2) / stride));
  return Array.from({ length: count }, (_, piece) => spine.slice(piece * stride, piece * stride + maxPoints));
}
