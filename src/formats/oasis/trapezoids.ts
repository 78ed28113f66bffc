import { RecordFault } from './limits.js';
import { OffsetList } from './offset-lists.js';

/** Each type's two slants, in units of the distance between its parallel sides, as a TRAPEZOID record has them. */
// prettier-ignore
const SLANTS = [
  [0, -1], [0, 1], [1, 0], [-1, 0], [1, -1], [-1, 1], [1, 1], [-1, -1], // horizontal
  [0, 1], [0, -1], [-1, 0], [1, 0], [-1, 1], [1, -1], [-1, -1], [1, 1], // vertical
  [0, -1], [0, 1], [1, 0], [-1, 0], [1, -1], [-1, 1], [-1, 1], [1, -1], // triangles
  [0, 0], [0, 0], // rectangle and square
];

/** The corners of the last trapezoid, in a box that starts at 0,0. A triangle has three. */
export class Trapezoid extends OffsetList {
  /** `a` and `b` are how far the slanted sides lean. */
  set(width: number, height: number, vertical: boolean, a: number, b: number): void {
    const length = vertical ? height : width;
    const firstStart = Math.max(a, 0);
    const firstEnd = length + Math.min(b, 0);
    const secondStart = Math.max(-a, 0);
    const secondEnd = length - Math.max(b, 0);
    this.restart();
    this.count = 0;
    this.corner(vertical, firstStart, vertical ? 0 : height);
    if (firstEnd !== firstStart) this.corner(vertical, firstEnd, vertical ? 0 : height);
    this.corner(vertical, secondEnd, vertical ? width : 0);
    if (secondStart !== secondEnd || this.count < 3) this.corner(vertical, secondStart, vertical ? width : 0);
  }

  setCompact(type: number, width: number, height: number): void {
    const vertical = (type >= 8 && type < 16) || type === 22 || type === 23;
    const depth = vertical ? width : height;
    this.set(width, height, vertical, SLANTS[type][0] * depth, SLANTS[type][1] * depth);
  }

  private corner(vertical: boolean, along: number, across: number): void {
    this.add(vertical ? across : along, vertical ? along : across);
  }
}

/** Some compact types are given one size only. */
export function compactWidth(type: number, width: number, height: number): number {
  if (type >= SLANTS.length) throw new RecordFault(`a CTRAPEZOID has the unknown type ${type}`);
  return type === 20 || type === 21 ? 2 * height : width;
}

export function compactHeight(type: number, width: number, height: number): number {
  if (type === 22 || type === 23) return 2 * width;
  return (type >= 16 && type < 20) || type === 25 ? width : height;
}
