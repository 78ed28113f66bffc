import { Clipper64, ClipType, FillRule, type Path64, Paths64 } from 'clipper2-js';
import type { Point } from './point.js';
import type { Polygon } from './polygon.js';

export type BooleanOperation = 'and' | 'or' | 'not' | 'xor';

/** The library truncates crossings and drops triangles of a unit or two, so it works on a finer grid than ours. */
const STEPS_PER_UNIT = 1024;

const CLIP_TYPES = { and: ClipType.Intersection, or: ClipType.Union, not: ClipType.Difference, xor: ClipType.Xor };

/**
 * One pass of the library, for a few thousand points at most. An operand is what its outlines wind round
 * counter-clockwise. The result has its inside on the left and is not rounded.
 */
export function clip(operation: BooleanOperation, a: readonly Polygon[], b: readonly Polygon[]): Point[][] {
  const clipper = new Clipper64();
  clipper.preserveCollinear = false;
  clipper.addSubjectPaths(a.map(toPath));
  clipper.addClipPaths(b.map(toPath));
  const result = new Paths64();
  if (!clipper.execute(CLIP_TYPES[operation], FillRule.Positive, result)) {
    throw new Error(`the polygon library failed on "${operation}"`);
  }
  const rings: Point[][] = [];
  for (let at = 0; at < result.length; at++) rings.push(fromPath(result[at]));
  return rings;
}

/** Indexed, as the library's paths are a subclass of Array, on which `map` and iterators are slow. */
function fromPath(path: Path64): Point[] {
  const points = new Array<Point>(path.length);
  for (let at = 0; at < path.length; at++) {
    points[at] = { x: path[at].x / STEPS_PER_UNIT + 0, y: path[at].y / STEPS_PER_UNIT + 0 };
  }
  return points;
}

function toPath(points: Polygon): Path64 {
  return points.map(({ x, y }) => ({ x: Math.round(x * STEPS_PER_UNIT), y: Math.round(y * STEPS_PER_UNIT) }));
}
