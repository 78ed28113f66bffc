import type { Task } from '../foundation/task.js';
import { type Box, boxAround, boxCorners, boxHoldsBox, EMPTY_BOX, uniteBoxes } from './box.js';
import { type BooleanOperation, clip } from './clipper.js';
import { nearGroups } from './groups.js';
import { type Divide, keepSide } from './half-plane.js';
import { distance, isOnGrid, nearestOnSegment, type Point } from './point.js';
import { asBox, isPlainConvex, type Polygon, signedArea, simplifyPolygon } from './polygon.js';
import { countPoints, needsTracing, POINTS_PER_STEP, type Ring, traceRings } from './rings.js';
import { snapRings } from './snap.js';

/** An outline of an operand. The operand is the area where its outlines' winding numbers add up to more than zero. */
export interface Contour extends Box {
  readonly points: Polygon;
  readonly size: number;
  /** No point has a lower winding number: 0 for a solid shape, -1 for a hole. */
  readonly lowestWinding: number;
}

/** Flat and of whole numbers, so that sorting contours into tiles touches little memory. */
export function contourOf(points: Polygon, lowestWinding: number): Contour {
  const { left, bottom, right, top } = boxAround(points);
  return {
    points,
    size: points.length,
    lowestWinding,
    left: Math.floor(left) + 0,
    bottom: Math.floor(bottom) + 0,
    right: Math.ceil(right) + 0,
    top: Math.ceil(top) + 0,
  };
}

interface Tile {
  readonly box: Box;
  readonly a: readonly Contour[];
  readonly b: readonly Contour[];
  /** How many its contours have. */
  readonly points: number;
  /** Whether it holds just one group of contours that lie near each other, or a part of one. */
  readonly grouped: boolean;
  /** Its part of the whole work. */
  readonly share: number;
}

/** The library's time grows faster than its input. */
const POINTS_PER_TILE = 250;
/** In a pile of shapes, grouping compares each with every other. */
const POINTS_PER_GROUPING = 8192;
/** Rounding cannot bring together what lies further apart than this. */
const SNAP_REACH = 2;
const SAMPLES_PER_DIVIDE = 41;
const CONTOURS_PER_BATCH = 16;
/** How far off a straight edge the fine grid can put the point where a seam cut it. */
const SEAM_TOLERANCE = 1 / 128;

/**
 * A boolean of any size. It is worked in tiles, and in those in groups of shapes that lie near each other, and
 * stitched so that no seam shows. The rings are on the grid.
 */
export function* clipInTiles(
  operation: BooleanOperation,
  a: readonly Contour[],
  b: readonly Contour[],
  label: string,
): Task<Ring[]> {
  const finished: Ring[] = [];
  const onSeams: Ring[] = [];
  const unsnapped: Ring[] = [];
  const bounds = a.concat(b).reduce(uniteBoxes, EMPTY_BOX);
  const waiting: Tile[] = [{ box: bounds, a, b, points: pointsOf(a) + pointsOf(b), grouped: false, share: 1 }];
  let fraction = 0;
  for (let tile = waiting.pop(); tile; tile = waiting.pop()) {
    yield { label, fraction };
    const isEmpty = operation === 'and' ? !tile.a.length || !tile.b.length : operation === 'not' && !tile.a.length;
    const parts = isEmpty ? [] : yield* partsOf(tile);
    for (const part of parts) waiting.push(part);
    if (parts.length > 0) continue;
    fraction += tile.share;
    if (isEmpty) continue;
    const { box } = tile;
    const rings = yield* clipTile(operation, tile);
    const isOnSeam = (ring: Ring): boolean => ring.some((point) => nearSeam(point, box, bounds));
    if (rings.some(isOnSeam)) for (const ring of rings) (isOnSeam(ring) ? onSeams : unsnapped).push(ring);
    else for (const ring of yield* snapRings(rings)) finished.push(ring);
  }
  for (const ring of yield* traceRings(onSeams)) {
    const straightened = withoutSeamPoints(ring);
    if (straightened.length > 0 && unsnapped.push(straightened) % 64 === 0) yield;
  }
  return finished.concat(yield* snapRings(unsnapped));
}

const pointsOf = (contours: readonly Contour[]): number => contours.reduce((sum, { size }) => sum + size, 0);

/** None if the tile is to be worked as it is. */
function* partsOf(tile: Tile): Task<Tile[]> {
  if (!tile.grouped && tile.points <= POINTS_PER_GROUPING) {
    return nearGroups(tile.a, tile.b, SNAP_REACH).map(({ a, b }) => {
      const points = pointsOf(a) + pointsOf(b);
      return { box: tile.box, a, b, points, grouped: true, share: (tile.share * points) / tile.points };
    });
  }
  const divide = tile.points > POINTS_PER_TILE ? chooseDivide(tile) : undefined;
  return divide ? yield* halvesOf(tile, divide) : [];
}

function* clipTile(operation: BooleanOperation, { a, b, points }: Tile): Task<Ring[]> {
  const only = a.length + b.length === 1 ? (a[0] ?? b[0]).points : undefined;
  if (only && isPlainConvex(only) && only.every(isOnGrid)) return [[...only]];
  const rings =
    points > POINTS_PER_TILE
      ? clip(operation, yield* thinned(a), yield* thinned(b))
      : clip(operation, outlinesOf(a), outlinesOf(b));
  return needsTracing(rings) ? yield* traceRings(rings) : rings;
}

const outlinesOf = (contours: readonly Contour[]): Polygon[] => contours.map(({ points }) => points);

/** Under a shape that fills the tile nothing else matters. */
function withoutHidden(contours: readonly Contour[], tile: Box): readonly Contour[] {
  let winding = contours.reduce((sum, { lowestWinding }) => sum + lowestWinding, 0);
  for (const contour of contours) {
    // Edges left along the tile's border can make the box around a piece larger than the piece.
    if (!boxHoldsBox(contour, tile) || !boxHoldsBox(asBox(contour.points) ?? EMPTY_BOX, tile)) continue;
    winding += Math.sign(signedArea(contour.points)) - contour.lowestWinding;
    if (winding > 0) return [contourOf(boxCorners(tile), 0)];
  }
  return contours;
}

/** A line through the median of the points, across the direction in which more of them lie within the tile. */
function chooseDivide({ box, a, b, points: total }: Tile): Divide | undefined {
  const xs: number[] = [];
  const ys: number[] = [];
  const stride = Math.floor(total / SAMPLES_PER_DIVIDE) | 1;
  let at = 0;
  for (const { points, size } of a.concat(b)) {
    for (; at < size; at += stride) {
      const [x, y] = [Math.round(points[at].x), Math.round(points[at].y)];
      if (x > box.left && x < box.right) xs.push(x);
      if (y > box.bottom && y < box.top) ys.push(y);
    }
    at -= size;
  }
  if (xs.length + ys.length === 0) return undefined;
  const lopsided = Math.max(xs.length, ys.length) > 2 * Math.min(xs.length, ys.length);
  const alongX = lopsided ? xs.length > ys.length : spread(xs) > spread(ys);
  const samples = (alongX ? xs : ys).sort((first, second) => first - second);
  return { axis: alongX ? 'x' : 'y', at: samples[samples.length >> 1] };
}

const spread = (values: readonly number[]): number => Math.max(...values) - Math.min(...values);

function* halvesOf({ box, a, b, grouped, share }: Tile, divide: Divide): Task<Tile[]> {
  const operands = [yield* eitherSide(a, divide), yield* eitherSide(b, divide)];
  const borders = divide.axis === 'x' ? ['left', 'right'] : ['bottom', 'top'];
  return borders.map((border, side) => {
    const half = { ...box, [border]: divide.at };
    const [a, b] = operands.map((sides) => withoutHidden(sides[side], half));
    return { box: half, a, b, points: pointsOf(a) + pointsOf(b), grouped, share: share / 2 };
  });
}

function* eitherSide(contours: readonly Contour[], divide: Divide): Task<[above: Contour[], below: Contour[]]> {
  const [above, below]: Contour[][] = [[], []];
  const upright = divide.axis === 'x';
  let steps = 0;
  for (const contour of contours) {
    if ((upright ? contour.left : contour.bottom) >= divide.at) above.push(contour);
    else if ((upright ? contour.right : contour.top) <= divide.at) below.push(contour);
    else {
      for (const side of [1, -1] as const) {
        const points = keepSide(contour.points, divide, side);
        if (points.length > 0) (side > 0 ? above : below).push(contourOf(points, contour.lowestWinding));
      }
    }
    if ((steps += contour.size) < 16 * POINTS_PER_STEP) continue;
    steps = 0;
    yield;
  }
  return [above, below];
}

/** Unites a pile of solid shapes a few at a time, which spares the library most crossings of their edges. */
function* thinned(contours: readonly Contour[]): Task<Polygon[]> {
  const outlines = outlinesOf(contours);
  if (countPoints(outlines) <= POINTS_PER_TILE || contours.some(({ lowestWinding }) => lowestWinding < 0))
    return outlines;
  let united: Polygon[] = [];
  for (let at = 0; at < outlines.length; at += CONTOURS_PER_BATCH) {
    united = clip('or', united, outlines.slice(at, at + CONTOURS_PER_BATCH));
    yield;
  }
  return united;
}

/** The rim of the whole is no seam. */
function nearSeam({ x, y }: Point, { left, bottom, right, top }: Box, whole: Box): boolean {
  return (
    (x - left < SNAP_REACH && left > whole.left) ||
    (right - x < SNAP_REACH && right < whole.right) ||
    (y - bottom < SNAP_REACH && bottom > whole.bottom) ||
    (top - y < SNAP_REACH && top < whole.top)
  );
}

/** Straightens the slanting edges that seams have cut. */
function withoutSeamPoints(ring: Ring): Ring {
  const kept: Ring = [];
  for (const [at, point] of ring.entries()) {
    const [before, after] = [kept.at(-1) ?? ring[ring.length - 1], ring.at(at + 1) ?? kept.at(0) ?? point];
    if (isOnGrid(point) || distance(point, nearestOnSegment(point, before, after)) > SEAM_TOLERANCE) kept.push(point);
  }
  return simplifyPolygon(kept);
}
