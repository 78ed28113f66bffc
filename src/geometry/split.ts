import { finish, type Task } from '../foundation/task.js';
import { boxAround } from './box.js';
import { type Outline, splitAtChord } from './chords.js';
import { solidContours } from './contours.js';
import { beyond, crossing, type Divide, keepSide } from './half-plane.js';
import { joinHoles } from './holes.js';
import { isOnGrid, type Point, samePoint } from './point.js';
import { type Polygon, signedArea, simplifyPolygon } from './polygon.js';
import { countPoints, type Ring, traceRings } from './rings.js';
import { snapRings } from './snap.js';
import { clipInTiles } from './tiles.js';

const DIVIDE_SHARES = [0.5, 0.48, 0.52, 0.45, 0.55, 0.4, 0.6];
const SAMPLES_PER_DIVIDE = 1000;

/**
 * Pieces of at most `maxPoints` (4 or more) points that together cover the polygon. Cuts end on grid points of the
 * outline wherever such a cut is found; otherwise an edge moves by up to half a unit.
 */
export function splitPolygon(points: Polygon, maxPoints: number): Point[][] {
  if (points.length <= maxPoints) return [[...points]];
  const simplified = simplifyPolygon(points);
  if (simplified.length === 0) return [];
  if (signedArea(simplified) < 0) simplified.reverse();
  return finish(piecesOf({ points: simplified, untangled: false }, maxPoints));
}

/** Polygons without holes, of at most `maxPoints` points each. */
export function* ringsToPolygons(rings: readonly Ring[], maxPoints: number): Task<Point[][]> {
  const polygons: Point[][] = [];
  for (const outline of yield* joinHoles(rings)) {
    const points = simplifyPolygon(outline);
    if (points.length > maxPoints) {
      for (const piece of yield* piecesOf({ points, untangled: true }, maxPoints)) polygons.push(piece);
    } else if (points.length > 0 && polygons.push(points) % 64 === 0) yield;
  }
  return polygons;
}

function* piecesOf(whole: Outline, maxPoints: number): Task<Point[][]> {
  const pieces: Point[][] = [];
  const waiting = [whole];
  for (let outline = waiting.pop(); outline; outline = waiting.pop()) {
    if (outline.points.length <= maxPoints) {
      pieces.push(outline.points);
      continue;
    }
    const halves = yield* splitAtChord(outline);
    if (halves) waiting.push(...halves);
    else for (const piece of yield* splitAlongLine(outline, maxPoints)) pieces.push(piece);
  }
  return pieces;
}

/** For an outline that no single chord parts evenly. */
function* splitAlongLine({ points, untangled }: Outline, maxPoints: number): Task<Point[][]> {
  if (!untangled) {
    return yield* ringsToPolygons(yield* clipInTiles('or', yield* solidContours([points]), [], 'Splitting'), maxPoints);
  }
  const rings = yield* traceRings([points]);
  const divide = yield* chooseDivide(rings);
  const halfOn = function* (side: -1 | 1): Task<Point[][]> {
    const half = yield* traceRings(yield* sideOf(rings, divide, side));
    return yield* ringsToPolygons(yield* snapRings(half), maxPoints);
  };
  return (yield* halfOn(-1)).concat(yield* halfOn(1));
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

/** If possible, one that moves no edge. */
function* chooseDivide(rings: readonly Ring[]): Task<Divide> {
  const divides = candidateDivides(rings);
  for (const divide of divides) {
    yield;
    if (rings.every((ring) => crossesOnGrid(ring, divide))) return divide;
  }
  return divides[0];
}

function crossesOnGrid(ring: Ring, divide: Divide): boolean {
  return ring.every((from, index) => {
    const to = ring[(index + 1) % ring.length];
    return beyond(from, divide) * beyond(to, divide) >= 0 || isOnGrid(crossing(from, to, divide));
  });
}

/** Consecutive pieces of at most `maxPoints` (3 or more) points. Neighbours share a segment, so corners stay mitred. */
export function splitPath(points: readonly Point[], maxPoints: number): Point[][] {
  if (points.length <= maxPoints) return [[...points]];
  const spine = points.filter((point, at) => at === 0 || !samePoint(point, points[at - 1]));
  const stride = maxPoints - 2;
  const count = Math.max(1, Math.ceil((spine.length - 2) / stride));
  return Array.from({ length: count }, (_, piece) => spine.slice(piece * stride, piece * stride + maxPoints));
}
