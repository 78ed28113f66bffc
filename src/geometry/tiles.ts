import type { Task } from '../foundation/task.js';
import {
  type Box,
  boxAround,
  boxCorners,
  boxesTouch,
  boxHeight,
  boxHoldsBox,
  boxWidth,
  EMPTY_BOX,
  EVERYWHERE,
  intersectBoxes,
  uniteBoxes,
} from './box.js';
import { type BooleanOperation, clip } from './clipper.js';
import { type Divide, keepSide } from './half-plane.js';
import { distance, nearestOnSegment, type Point } from './point.js';
import { asBox, type Polygon, signedArea, simplifyPolygon } from './polygon.js';
import { countPoints, POINTS_PER_STEP, type Ring, traceRings } from './rings.js';
import { isOnGrid, snapRings } from './snap.js';

/** An outline of an operand. The operand is the area where its outlines' winding numbers add up to more than zero. */
export interface Contour {
  readonly points: Polygon;
  readonly box: Box;
  /** No point has a lower winding number: 0 for a solid shape, -1 for a hole. */
  readonly lowestWinding: number;
}

export function contourOf(points: Polygon, lowestWinding: number): Contour {
  return { points, box: boxAround(points), lowestWinding };
}

interface Tile {
  readonly box: Box;
  readonly a: readonly Contour[];
  readonly b: readonly Contour[];
  /** Its part of the whole work. */
  readonly share: number;
}

/** The library's time grows faster than its input. */
const POINTS_PER_TILE = 250;
const SAMPLES_PER_DIVIDE = 41;
const CONTOURS_PER_BATCH = 16;
/** How far off a straight edge the fine grid can put the point where a seam cut it. */
const SEAM_TOLERANCE = 1 / 128;

/** A boolean of any size, worked in tiles and stitched so that no seam shows. The rings are on the grid. */
export function* clipInTiles(
  operation: BooleanOperation,
  a: readonly Contour[],
  b: readonly Contour[],
  label: string,
): Task<Ring[]> {
  const finished: Ring[] = [];
  const onSeams: Ring[] = [];
  const waiting: Tile[] = [
    { box: a.concat(b).reduce((all, { box }) => uniteBoxes(all, box), EMPTY_BOX), a, b, share: 1 },
  ];
  let fraction = 0;
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    yield { label, fraction };
    const tile = { ...next, a: withoutHidden(next.a, next.box), b: withoutHidden(next.b, next.box) };
    const isEmpty = operation === 'and' ? !tile.a.length || !tile.b.length : operation === 'not' && !tile.a.length;
    const divide = isEmpty ? undefined : chooseDivide(tile);
    if (divide) {
      waiting.push(yield* halfOf(tile, divide, 1), yield* halfOf(tile, divide, -1));
      continue;
    }
    fraction += tile.share;
    if (isEmpty) continue;
    const clipped = clip(operation, yield* thinned(tile.a), yield* thinned(tile.b));
    for (const ring of yield* traceRings(clipped)) {
      (ring.some((point) => nearBorder(point, tile.box)) ? onSeams : finished).push(ring);
    }
  }
  for (const ring of yield* traceRings(onSeams)) {
    finished.push(withoutSeamPoints(ring));
    if (finished.length % 64 === 0) yield;
  }
  return yield* snapRings(finished.filter((ring) => ring.length > 0));
}

/** Under a shape that fills the tile nothing else matters. */
function withoutHidden(contours: readonly Contour[], tile: Box): readonly Contour[] {
  let winding = 0;
  for (const { points, box, lowestWinding } of contours) {
    // Edges left along the tile's border can make the box around a piece larger than the piece.
    const fillsTile = boxHoldsBox(box, tile) && boxHoldsBox(asBox(points) ?? EMPTY_BOX, tile);
    winding += fillsTile ? Math.sign(signedArea(points)) : lowestWinding;
  }
  return winding > 0 ? [contourOf(boxCorners(tile), 0)] : contours;
}

/** A line through the median of the points, across the direction in which more of them lie within the tile. */
function chooseDivide({ box, a, b }: Tile): Divide | undefined {
  const outlines = a.concat(b).map(({ points }) => points);
  const total = countPoints(outlines);
  if (total <= POINTS_PER_TILE) return undefined;
  const xs: number[] = [];
  const ys: number[] = [];
  const stride = Math.floor(total / SAMPLES_PER_DIVIDE) | 1;
  let at = 0;
  for (const points of outlines) {
    for (; at < points.length; at += stride) {
      const [x, y] = [Math.round(points[at].x), Math.round(points[at].y)];
      if (x > box.left && x < box.right) xs.push(x);
      if (y > box.bottom && y < box.top) ys.push(y);
    }
    at -= points.length;
  }
  if (xs.length + ys.length === 0) return undefined;
  const lopsided = Math.max(xs.length, ys.length) > 2 * Math.min(xs.length, ys.length);
  const alongX = lopsided ? xs.length > ys.length : boxWidth(box) > boxHeight(box);
  const samples = (alongX ? xs : ys).sort((first, second) => first - second);
  return { axis: alongX ? 'x' : 'y', at: samples[samples.length >> 1] };
}

function* halfOf(tile: Tile, divide: Divide, side: -1 | 1): Task<Tile> {
  const border = divide.axis === 'x' ? (side < 0 ? 'right' : 'left') : side < 0 ? 'top' : 'bottom';
  const box = intersectBoxes(tile.box, { ...EVERYWHERE, [border]: divide.at });
  const halves: Contour[][] = [[], []];
  let steps = 0;
  for (const [operand, contours] of [tile.a, tile.b].entries()) {
    for (const contour of contours) {
      if (boxHoldsBox(box, contour.box)) halves[operand].push(contour);
      else if (boxesTouch(box, contour.box)) {
        const points = keepSide(contour.points, divide, side);
        if (points.length > 0) halves[operand].push(contourOf(points, contour.lowestWinding));
      }
      if ((steps += contour.points.length) < 16 * POINTS_PER_STEP) continue;
      steps = 0;
      yield;
    }
  }
  return { box, a: halves[0], b: halves[1], share: tile.share / 2 };
}

/** Unites a pile of solid shapes a few at a time, which spares the library most crossings of their edges. */
function* thinned(contours: readonly Contour[]): Task<Polygon[]> {
  const outlines = contours.map(({ points }) => points);
  if (countPoints(outlines) <= POINTS_PER_TILE || contours.some(({ lowestWinding }) => lowestWinding < 0))
    return outlines;
  let united: Polygon[] = [];
  for (let at = 0; at < outlines.length; at += CONTOURS_PER_BATCH) {
    united = clip('or', united, outlines.slice(at, at + CONTOURS_PER_BATCH));
    yield;
  }
  return united;
}

function nearBorder({ x, y }: Point, { left, bottom, right, top }: Box): boolean {
  return Math.min(x - left, right - x, y - bottom, top - y) < 1;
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
