import { direction, offset } from './heading.js';
import { distance, type Point, samePoint } from './point.js';

/** Flush with the end points, round, or square (out by half the width), or out by a length of its own at each end. */
export type PathEnds = 'flush' | 'round' | 'square' | { readonly begin: number; readonly end: number };

const ROUND_END_SEGMENTS = 16;

export function endExtensions(ends: PathEnds, width: number): { begin: number; end: number } {
  if (typeof ends === 'object') return ends;
  const length = ends === 'flush' ? 0 : Math.abs(width) / 2;
  return { begin: length, end: length };
}

/**
 * The outline of a wire, not rounded to the grid. Corners are mitred; one sharper than a right angle is cut off half
 * a width past its point. The outline may overlap itself and is meant to be filled by the non-zero rule.
 */
export function pathOutline(points: readonly Point[], width: number, ends: PathEnds): Point[] {
  const spine = points.filter((point, at) => at === 0 || !samePoint(point, points[at - 1]));
  if (spine.length === 0) return [];
  const half = Math.abs(width) / 2;
  const { begin, end } = endExtensions(ends, width);
  const outline: Point[] = [];
  const traceSide = (line: Point[], extension: number, alone: Point): void => {
    let heading = line.length > 1 ? direction(line[0], line[1]) : alone;
    for (let at = 1; at < line.length - 1; at++) {
      const next = direction(line[at], line[at + 1]);
      const room = Math.min(distance(line[at - 1], line[at]), distance(line[at], line[at + 1]));
      outline.push(...corner(line[at], heading, next, half, room));
      heading = next;
    }
    outline.push(...cap(line[line.length - 1], heading, half, extension, ends === 'round'));
  };
  traceSide(spine, end, { x: 1, y: 0 });
  traceSide(spine.toReversed(), begin, { x: -1, y: 0 });
  return outline;
}

/** The right-hand side of a corner. `room` is the length of the shorter segment. */
function corner(at: Point, before: Point, after: Point, half: number, room: number): Point[] {
  const sine = before.x * after.y - before.y * after.x;
  const cosine = before.x * after.x + before.y * after.y;
  const reverses = cosine < -1 + 1e-12;
  if (reverses || (sine > 0 && cosine < -1e-9)) return [offset(at, before, half, half), offset(at, after, -half, half)];
  const mitre = (half * sine) / (1 + cosine);
  // An inner mitre longer than a segment would poke out of the far side.
  if (-mitre > room + half) return [offset(at, before, 0, half), at, offset(at, after, 0, half)];
  return [offset(at, before, mitre, half)];
}

function cap(at: Point, heading: Point, half: number, extension: number, round: boolean): Point[] {
  if (!round) return [offset(at, heading, extension, half), offset(at, heading, extension, -half)];
  // The segments touch the circle from outside, as KLayout's do, so the end reaches exactly half a width.
  const halfSegment = Math.tan(Math.PI / ROUND_END_SEGMENTS / 2);
  return Array.from({ length: ROUND_END_SEGMENTS }, (_, step) => {
    const angle = (Math.PI * step) / ROUND_END_SEGMENTS;
    const [sine, cosine] = [Math.sin(angle), Math.cos(angle)];
    return offset(
      at,
      heading,
      half * Math.min(1, sine + halfSegment * cosine),
      half * Math.max(-1, cosine - halfSegment * sine),
    );
  });
}
