import type Flatbush from 'flatbush';
import type { Box } from '../../geometry/box.js';
import { indexBoxes } from './windows.js';

/** Consecutive edges of one outline. Each is named by where the coordinates of its end are. */
interface Run extends Box {
  readonly xy: Float64Array;
  readonly first: number;
  readonly end: number;
}

const COORDINATES_PER_RUN = 64;

/** Tells quickly whether a point is inside any of some long outlines, each x and y in turn, by the non-zero rule. */
export class Fill {
  private readonly runs: Run[] = [];
  private readonly index: Flatbush | undefined;

  constructor(outlines: readonly Float64Array[]) {
    for (const xy of outlines)
      for (let first = 0; first < xy.length; first += COORDINATES_PER_RUN) this.runs.push(runFrom(xy, first));
    this.index = this.runs.length > 0 ? indexBoxes(this.runs) : undefined;
  }

  holds(x: number, y: number): boolean {
    const windings = new Map<Float64Array, number>();
    for (const at of this.index?.search(x, y, Infinity, y) ?? []) {
      const { xy, first, end } = this.runs[at];
      for (let from = (first || xy.length) - 2, to = first; to < end; from = to, to += 2) {
        if (xy[from + 1] > y === xy[to + 1] > y) continue;
        const rise = xy[to + 1] - xy[from + 1];
        if (xy[from] + ((xy[to] - xy[from]) * (y - xy[from + 1])) / rise > x)
          windings.set(xy, (windings.get(xy) ?? 0) + Math.sign(rise));
      }
    }
    return [...windings.values()].some((winding) => winding !== 0);
  }
}

function runFrom(xy: Float64Array, first: number): Run {
  const end = Math.min(xy.length, first + COORDINATES_PER_RUN);
  const before = (first || xy.length) - 2;
  let [left, bottom, right, top] = [xy[before], xy[before + 1], xy[before], xy[before + 1]];
  for (let at = first; at < end; at += 2) {
    left = Math.min(left, xy[at]);
    right = Math.max(right, xy[at]);
    bottom = Math.min(bottom, xy[at + 1]);
    top = Math.max(top, xy[at + 1]);
  }
  return { xy, first, end, left, bottom, right, top };
}
