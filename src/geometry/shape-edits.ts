import { ReticleError } from '../foundation/error.js';
import { tidy } from '../foundation/numbers.js';
import { type Box, boxAround, boxCenter } from './box.js';
import { direction, offset } from './heading.js';
import { addPoints, distance, type Point, subtractPoints } from './point.js';
import { type Polygon, signedArea, simplifyPolygon } from './polygon.js';
import { requireNotNegative, requirePositive } from './shape-parameters.js';

/** Corners, middles of the sides, and the centre. */
export const ANCHORS = ['TL', 'TR', 'BL', 'BR', 'TS', 'RS', 'BS', 'LS', 'C'] as const;

const SIDES = { T: 'top', B: 'bottom', L: 'left', R: 'right' } as const;
const SEGMENTS_PER_CIRCLE = 64;
/** The share of a length that is put down to rounding noise. */
const NOISE = 1e-9;

function cornersOf(points: Polygon): Point[] {
  const corners = simplifyPolygon(points);
  if (signedArea(corners) === 0) throw new ReticleError('points must enclose an area');
  return corners;
}

/** Rounds convex corners by `outer` and concave ones by `inner`. A radius is reduced where its edges are too short. */
export function roundCorners(points: Polygon, outer: number, inner: number): Point[] {
  requireNotNegative({ outer, inner });
  const corners = cornersOf(points);
  const winding = Math.sign(signedArea(corners));
  const count = corners.length;
  const bends = corners.map((corner, at) => {
    const before = direction(corners[(at + count - 1) % count], corner);
    const after = direction(corner, corners[(at + 1) % count]);
    const angle = Math.atan2(before.x * after.y - before.y * after.x, before.x * after.x + before.y * after.y);
    const radius = angle * winding > 0 ? outer : inner;
    return { corner, before, after, angle, radius, reach: radius * Math.tan(Math.abs(angle) / 2) };
  });
  const edgeShares = bends.map(({ corner, reach }, at) => {
    const next = bends[(at + 1) % count];
    return Math.min(1, distance(corner, next.corner) / (reach + next.reach));
  });
  const rounded = bends.flatMap(({ corner, before, after, angle, radius, reach }, at) => {
    if (reach === 0) return [corner];
    const share = Math.min(edgeShares[at], edgeShares[(at + count - 1) % count]);
    const start = offset(corner, before, -reach * share, 0);
    const toLeft = radius * share * Math.sign(angle);
    const steps = Math.max(1, Math.ceil((Math.abs(angle) / (2 * Math.PI)) * SEGMENTS_PER_CIRCLE - NOISE));
    const arc = Array.from({ length: steps }, (_, step) => {
      const turned = (angle * step) / steps;
      return offset(start, before, toLeft * Math.sin(turned), toLeft * (Math.cos(turned) - 1));
    });
    return [...arc, offset(corner, after, reach * share, 0)];
  });
  // Arcs that use up an edge between them end on the same point.
  const tiny = Math.sqrt(Math.abs(signedArea(corners))) * NOISE;
  return rounded.filter((point, at) => distance(point, rounded[(at + 1) % rounded.length]) > tiny);
}

/** Adds a centred tab to each edge that lies on a side of the shape's box. `sides` holds letters of "TBLR". */
export function addTips(points: Polygon, sides: string, depth: number, width: number): Point[] {
  if (!/^[TBLR]*$/i.test(sides)) {
    throw new ReticleError(`sides must be made of the letters T, B, L and R, not ${JSON.stringify(sides)}`);
  }
  requirePositive({ depth, width });
  const corners = cornersOf(points);
  const box = boxAround(corners);
  const outward = depth * Math.sign(signedArea(corners));
  const wanted = Object.entries(SIDES).flatMap(([letter, side]) => (sides.toUpperCase().includes(letter) ? side : []));
  const bare = new Set(wanted);
  const tipped = corners.flatMap((from, at) => {
    const to = corners[(at + 1) % corners.length];
    const side = wanted.find((name) => liesOn(from, box, name) && liesOn(to, box, name));
    if (!side) return [from];
    bare.delete(side);
    const length = distance(from, to);
    if (width > length * (1 + NOISE)) {
      throw new ReticleError(`width must be at most the ${side} edge (${tidy(length)}), not ${width}`);
    }
    const heading = direction(from, to);
    const margin = width > length * (1 - NOISE) ? 0 : (length - width) / 2;
    const [first, last] = [offset(from, heading, margin, 0), offset(to, heading, -margin, 0)];
    return [from, first, offset(first, heading, 0, outward), offset(last, heading, 0, outward), last];
  });
  for (const side of bare) throw new ReticleError(`sides names the ${side}, where the shape has only a corner`);
  return simplifyPolygon(tipped);
}

function liesOn({ x, y }: Point, box: Box, side: keyof Box): boolean {
  return box[side] === (side === 'left' || side === 'right' ? x : y);
}

/** Moves the shape so that one of the `ANCHORS` of its box lies on `target`. */
export function anchorShape(points: Polygon, where: string, target: Point): Point[] {
  const anchor = ANCHORS.find((name) => name === where.toUpperCase());
  if (!anchor) throw new ReticleError(`where must be one of ${ANCHORS.join(' ')}, not ${JSON.stringify(where)}`);
  const box = boxAround(points);
  const center = boxCenter(box);
  const x = anchor.includes('L') ? box.left : anchor.includes('R') ? box.right : center.x;
  const y = anchor.includes('B') ? box.bottom : anchor.includes('T') ? box.top : center.y;
  return points.map((point) => addPoints(subtractPoints(point, { x, y }), target));
}
